"""What the user says about a table, where it cannot speak for itself."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import get_args

from awns_opt.core.errors import InputError, quote, require_choice
from awns_opt.core.inputs.flags import MAY_REPEAT
from awns_opt.core.inputs.valuations import RowKind
from awns_opt.formats.options import ColumnRole, DecimalMark, Names
from awns_opt.formats.table.cells.grid import Cell, trimmed
from awns_opt.formats.table.cells.spelling import is_number

DECIMAL_MARKS: tuple[DecimalMark, ...] = get_args(DecimalMark)
ROW_KINDS: tuple[RowKind, ...] = get_args(RowKind)
COLUMN_ROLES: tuple[ColumnRole, ...] = get_args(ColumnRole)


@dataclass
class Selection:
    """The rows or columns that an option names, in any letter case or by a place such as `row 7`.

    `names` maps each name in its folded form to the name as it was given. The selection remembers which
    of them it has matched, so that `require_found` can refuse a name that the table does not have.
    """

    option: str
    names: dict[str, str]
    _found: set[str] = field(default_factory=set)

    @classmethod
    def read(cls, option: str, given: Names | None) -> "Selection":
        """Check the value that the user gave to an option."""
        if given is None:
            return cls(option, {})
        listed = list(given) if _is_list(given) else [given]
        for name in listed:
            if not isinstance(name, str) or not name.strip():
                raise InputError(f"{option} takes the names of rows or columns, not {quote(name)}")
        return cls(option, {folded(str(name)): str(name) for name in listed})

    def has(self, labels: Iterable[Cell], cells: Sequence[Cell]) -> bool:
        """Whether it names one of the labels, or the row or column of the file in which the cells lie."""
        if not self.names:
            return False
        names = {folded(cell.name) for cell in labels}
        places = _places(cells[0]) & _places(cells[-1])
        found = self.names.keys() & (names | places)
        self._found |= found
        return bool(found)

    def has_name(self, name: str) -> bool:
        return self.has([Cell(name, 0, 0)], [Cell("", 0, 0)])

    def has_row(self, row: Sequence[Cell]) -> bool:
        """Whether it names this row.

        A row goes by its first cell, by its first words, and by the next in case those are a category.
        """
        if not self.names:
            return False
        words = (cell for cell in row if cell.text and not is_number(cell.text))
        return self.has([row[0], *islice(words, 2)], row)

    def rows_in(self, rows: Iterable[Sequence[Cell]]) -> list[int]:
        """The indices of the rows that it names."""
        if not self.names:
            return []
        return [index for index, row in enumerate(rows) if self.has_row(row)]

    def require_found(self, advice: str = "; give a name in full, or a place such as 'row 7'") -> None:
        """Refuse a name that has matched nothing so far."""
        if missing := [name for folded, name in self.names.items() if folded not in self._found]:
            raise InputError(
                f"{self.option} names {quote(missing[0])}, which the table does not have{advice}"
            )


@dataclass(frozen=True)
class Hints:
    """The checked options `--decimal`, `--rows`, `--column` (by role), `--skip` and `--keep`.

    `names_agents` says that `--agents` was given. Where the table is one of several, `owner` is the person
    whose values it has, unless its heading names them otherwise.
    """

    decimal: DecimalMark | None
    rows: RowKind | None
    columns: dict[str, Selection]
    skip: Selection
    keep: Selection
    names_agents: bool = False
    owner: str = ""

    @classmethod
    def read(
        cls,
        decimal: DecimalMark | None,
        rows: RowKind | None,
        columns: Mapping[ColumnRole, Names] | None,
        skip: Names | None,
        keep: Names | None,
    ) -> "Hints":
        """Check the options, and that no two of them name the same row or column."""
        if decimal is not None:
            require_choice(decimal, DECIMAL_MARKS, "decimal mark")
        if rows is not None:
            require_choice(rows, ROW_KINDS, "kind of rows")
        hints = cls(
            decimal, rows, _roles(columns), Selection.read("--skip", skip), Selection.read("--keep", keep)
        )
        selections = [hints.skip, hints.keep, *hints.columns.values()]
        for index, selection in enumerate(selections):
            for other in selections[:index]:
                if both := selection.names.keys() & other.names.keys():
                    raise InputError(
                        f"{other.option} and {selection.option} both name {quote(both.pop())}; drop one"
                    )
        return hints

    @property
    def is_one_persons(self) -> bool:
        return bool(self.owner)

    @property
    def names_rows_or_columns(self) -> bool:
        return bool(self.columns or self.skip.names or self.keep.names)

    def require_found(self) -> None:
        for selection in (self.skip, *self.columns.values(), self.keep):
            selection.require_found()

    def role_of(self, heading: Cell, column: Sequence[Cell]) -> str | None:
        """The role that the user gave to a column, if any."""
        return next(
            (role for role, selection in self.columns.items() if selection.has([heading], column)), None
        )

    def is_heading(self, cell: Cell) -> bool:
        """Whether `--column` names this cell."""
        return any(folded(cell.name) in selection.names for selection in self.columns.values())


def _roles(columns: Mapping[ColumnRole, Names] | None) -> dict[str, Selection]:
    """The columns that the user names for each role. A role may be in the plural."""
    if columns is not None and not isinstance(columns, Mapping):
        raise InputError(f"columns must map roles to headings, not {quote(columns)}")
    roles = {}
    for given, headings in (columns or {}).items():
        role = str(given).strip().lower().replace("_", "-").removesuffix("s")
        require_choice(role, COLUMN_ROLES, "role in --column")
        selection = Selection.read(f"--column {role}", headings)
        if role in roles or (len(selection.names) > 1 and role not in MAY_REPEAT):
            raise InputError(f"--column gives the role {role} twice; name one column for it")
        roles[role] = selection
    return roles


def _is_list(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)


def _places(cell: Cell) -> set[str]:
    return {f"row {cell.row}", f"column {cell.column}"}


def folded(name: str) -> str:
    """The form in which names are compared: in lower case, with single spaces."""
    return " ".join(trimmed(name).casefold().split())
