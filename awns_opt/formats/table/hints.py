"""What the user says about a table, where it cannot speak for itself."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from awns_opt.core.errors import InputError, quote, require_choice
from awns_opt.formats.table.cells.grid import Cell, trimmed
from awns_opt.formats.table.cells.spelling import DECIMAL_MARKS, is_number

ROW_KINDS = ("items", "agents")
COLUMN_ROLES = ("item", "agent", "value", "price", "cost", "debt", "sellable", "type", "assigned")
_MAY_REPEAT = ("agent", "debt")

Names = str | Iterable[str]


@dataclass
class Selection:
    """Rows or columns that an option names: by a name in any letter case, or as `row 7` or `column 3`."""

    option: str
    names: dict[str, str]
    _found: set[str] = field(default_factory=set)

    @classmethod
    def read(cls, option: str, given: Names | None) -> "Selection":
        listed = [] if given is None else list(given) if _is_list(given) else [given]
        for name in listed:
            if not isinstance(name, str) or not name.strip():
                raise InputError(f"{option} takes the names of rows or columns, not {quote(name)}")
        return cls(option, {_folded(str(name)): str(name) for name in listed})

    def has(self, labels: Iterable[Cell], line: Sequence[Cell]) -> bool:
        """Whether it names one of the labels of a row or column, or the place of that whole line."""
        if not self.names:
            return False
        ends = [{f"row {cell.row}", f"column {cell.column}"} for cell in (line[0], line[-1])]
        found = self.names.keys() & {*(_folded(cell.name) for cell in labels), *(ends[0] & ends[1])}
        self._found |= found
        return bool(found)

    def has_row(self, line: Sequence[Cell]) -> bool:
        """A name is the first cell, or the first with words, or the next in case that is a category."""
        words = (cell for cell in line if cell.text and not is_number(cell.text))
        return bool(self.names) and self.has([line[0], *islice(words, 2)], line)

    def rows_in(self, lines: Iterable[Sequence[Cell]]) -> list[int]:
        return [row for row, line in enumerate(lines) if self.has_row(line)] if self.names else []

    def require_found(self, advice: str = "; give a name in full, or a place such as 'row 7'") -> None:
        if missing := [name for folded, name in self.names.items() if folded not in self._found]:
            raise InputError(
                f"{self.option} names {quote(missing[0])}, which the table does not have{advice}"
            )


@dataclass(frozen=True)
class Hints:
    decimal: str | None
    rows: str | None
    columns: dict[str, Selection]
    skip: Selection
    keep: Selection

    @classmethod
    def read(
        cls,
        decimal: str | None,
        rows: str | None,
        columns: Mapping[str, Names] | None,
        skip: Names | None,
        keep: Names | None,
    ) -> "Hints":
        if decimal is not None:
            require_choice(decimal, DECIMAL_MARKS, "decimal mark")
        if rows is not None:
            require_choice(rows, ROW_KINDS, "kind of rows")
        hints = cls(
            decimal, rows, _roles(columns), Selection.read("--skip", skip), Selection.read("--keep", keep)
        )
        choices = [hints.skip, hints.keep, *hints.columns.values()]
        for place, choice in enumerate(choices):
            for other in choices[:place]:
                if both := choice.names.keys() & other.names.keys():
                    raise InputError(
                        f"{other.option} and {choice.option} both name {quote(both.pop())}; drop one"
                    )
        return hints

    @property
    def names_rows_or_columns(self) -> bool:
        return bool(self.columns or self.skip.names or self.keep.names)

    def role_of(self, heading: Cell, column: Sequence[Cell]) -> str | None:
        return next((role for role, choice in self.columns.items() if choice.has([heading], column)), None)

    def is_heading(self, cell: Cell) -> bool:
        return any(_folded(cell.name) in choice.names for choice in self.columns.values())


def _roles(columns: Mapping[str, Names] | None) -> dict[str, Selection]:
    if columns is not None and not isinstance(columns, Mapping):
        raise InputError(f"columns must map roles to headings, not {quote(columns)}")
    roles = {}
    for given, headings in (columns or {}).items():
        role = str(given).strip().lower().removesuffix("s")
        require_choice(role, COLUMN_ROLES, "role in --column")
        choice = Selection.read(f"--column {role}", headings)
        if role in roles or (len(choice.names) > 1 and role not in _MAY_REPEAT):
            raise InputError(f"--column gives the role {role} twice; name one column for it")
        roles[role] = choice
    return roles


def _is_list(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)


def _folded(name: str) -> str:
    return " ".join(trimmed(name).casefold().split())
