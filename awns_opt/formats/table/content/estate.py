"""Turning a table's marks into the terms of `restate`."""

import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.estate_terms import PERCENT, UNSTATED, EstateTerms, name_finder, read_parts
from awns_opt.formats.open_points import guess, refusal
from awns_opt.formats.table.cells.grid import Cell
from awns_opt.formats.table.cells.shapes import ShapeIndex
from awns_opt.formats.table.cells.spelling import NumberReader, is_number, spelling_of
from awns_opt.formats.table.choices import as_role, keep_items, skip_columns, skip_items
from awns_opt.formats.table.columns.column import Column, Columns
from awns_opt.formats.table.columns.kinds import ItemKind
from awns_opt.formats.table.columns.marks import SOLD, Mark, type_says
from awns_opt.formats.table.content.amounts import Values
from awns_opt.formats.table.vocabulary import BLANK, NO, OWED, YES

_PER_UNIT = re.compile(
    r"\b(?:each|apiece|per (?:unit|item|piece|share)|unit (?:price|value|cost)|pro stück|einzel\w+)\b",
    re.IGNORECASE,
)
_A_CHARGE = re.compile(
    rf"{OWED.pattern}|\b(?:costs?|fees?|tax(?:es)?|commission|lien|kosten)\b", re.IGNORECASE
)
_WORD = re.compile(r"[^\W\d_]{3,}")
_FAR_MORE = 3


class MarkReader:
    """Reads the marks of the rows that are items or cash. `names` has a name for each."""

    def __init__(
        self,
        columns: Columns,
        names: Sequence[str],
        agent_called: Callable[[Cell], str],
        reader: NumberReader,
    ) -> None:
        self._columns, self._names, self._reader = columns, names, reader
        self._agent_called, self._find = agent_called, name_finder(names)

    def terms(self, values: Values, secured: Sequence[tuple[str, str]]) -> EstateTerms:
        """`secured` pairs items with the debts that a column states for them."""
        names = self._names
        links = [*self._deductions(values), *self._goes_with(), *secured]
        groups = _groups(links)
        separate = {names[row]: self._owner(row, cell) for row, cell in self._columns.separate_rows.items()}
        for group in groups:
            # What is owed on separate property is separate too.
            if group[0] in separate:
                separate |= {debt: separate.get(debt, separate[group[0]]) for debt in group[1:]}
        return EstateTerms(
            separate=separate,
            tax={names[row]: rate for row, rate in self._rates().items() if rate},
            together=groups,
            must_sell=tuple(names[row] for row in sorted(self._forced())),
            divisible={names[row]: parts for row, parts in self._parts().items() if parts > 1},
        )

    def _filled(self, mark: Mark) -> Iterator[tuple[Column, int, Cell]]:
        if column := self._columns.marks.get(mark):
            for row in column.cells.shapes.where(lambda text: not BLANK.fullmatch(text)):
                yield column, row, column.cells[row]

    def _typed(self, mark: Mark) -> list[int]:
        """The rows that have this mark in a column such as `Type`."""
        return ShapeIndex(self._columns.descriptions).where(lambda text: type_says(text, mark))

    def _owner(self, row: int, cell: Cell) -> str:
        assigned = self._columns.assigned
        if not cell.text and assigned and not BLANK.fullmatch(assigned.cells.texts[row]):
            cell = assigned.cells[row]
        return self._agent_called(cell) if cell.text else UNSTATED

    def _rates(self) -> dict[int, Fraction]:
        numbers, in_percent = {}, set()
        for column, row, cell in self._filled(Mark.TAX):
            numbers[row] = Fraction(column.number_in(cell, self._reader, "tax rate", signed=False))
            spelling = spelling_of(cell.text)
            unit = spelling.unit if spelling else ""
            if unit not in ("", "%") or numbers[row] > PERCENT:
                raise column.refusal_of(
                    cell, f"{column.describe(cell)}: a tax rate is a percentage, not {quote(cell.text)}"
                )
            if unit or "%" in column.heading.text + column.unit:
                in_percent.add(row)
        # A bare 22 is a percentage, and then so is a bare 0.5 beside it.
        if any(number >= 1 for row, number in numbers.items() if row not in in_percent):
            in_percent.update(numbers)
        return {row: number / PERCENT if row in in_percent else number for row, number in numbers.items()}

    def _forced(self) -> set[int]:
        rows = {row for column, row, cell in self._filled(Mark.MUST_SELL) if _says_yes(column, cell)}
        if assigned := self._columns.assigned:
            is_agent = name_finder([column.heading.name for column in self._columns.agents])
            rows.update(assigned.cells.shapes.where(lambda text: SOLD.fullmatch(text) and not is_agent(text)))
        return rows.union(self._typed(Mark.MUST_SELL))

    def _parts(self) -> dict[int, int]:
        parts = dict.fromkeys(self._typed(Mark.DIVISIBLE), PERCENT)
        for column, row, cell in self._filled(Mark.DIVISIBLE):
            if is_number(cell.text) and cell.text not in YES | NO:
                parts[row] = self._count(column, cell)
            elif _says_yes(column, cell):
                parts[row] = PERCENT
        several = [
            (column, row, cell, count)
            for column, row, cell in self._filled(Mark.QUANTITY)
            if (count := self._count(column, cell)) > 1
        ]
        if several:
            self._require_values_of_the_whole(several[0][0], several[0][2])
        return parts | {row: count for _, row, _, count in several}

    def _count(self, column: Column, cell: Cell) -> int:
        count = column.number_in(cell, self._reader, "quantity", signed=False)
        try:
            return read_parts(count, "an item")
        except InputError as error:
            raise column.refusal_of(cell, f"{column.describe(cell)}: {error}") from None

    def _require_values_of_the_whole(self, column: Column, cell: Cell) -> None:
        if column.given_role:
            return
        question = "Are the amounts those of all the pieces together?"
        confirming = as_role("quantity", column.heading, label="take the amounts to be for all the pieces")
        for each in self._columns.numeric:
            if _PER_UNIT.search(each.heading.text):
                raise refusal(
                    f"{each.heading.place}: {quote(each.heading.name)} is for one piece, but a row with a "
                    "quantity needs the amounts of all its pieces together",
                    question,
                    confirming,
                    remedy="multiply them, and head the columns as totals",
                )
        guess(
            f"{column.describe(cell)}: the amounts of this row were read as those of "
            f"all {cell.text} together, and likewise for any other quantity",
            question,
            confirming,
            skip_columns(column.heading, label="keep the pieces of each row together"),
        )

    def _deductions(self, values: Values) -> Iterator[tuple[str, str]]:
        """Each row such as `Less mortgage`, with the item above it."""
        columns, item = self._columns, None
        labels, rows = columns.labels, columns.deduction_rows
        for row in sorted(rows):
            label = labels[row]
            if row == 0 or label.row + label.column - sum(labels[row - 1].position) != 1:
                item = None
            elif row - 1 not in rows:
                item = row - 1
            was_positive = not any(
                (each := spelling_of(c.cells.texts[row])) and each.negative for c in columns.agents
            )
            is_doubtful = was_positive and not _A_CHARGE.search(label.text)
            is_under_a_debt = item is not None and max(column[item] for column in values) < 0
            if is_doubtful and is_under_a_debt:
                raise refusal(
                    f"{label.place}: {quote(label.name)} seems to lower the debt above it",
                    "Is this row a debt?",
                    keep_items([label], "read it as it stands"),
                    remedy="write what is left of that debt",
                )
            if is_doubtful:
                tie = "" if item is None else f" that goes with {quote(self._names[item])}"
                guess(
                    f"{label.place}: {quote(label.name)} was read as a debt{tie}",
                    "Is this row a debt?",
                    keep_items([label], "read it as it stands"),
                    remedy="give it a minus sign to confirm that"
                    + ", and drop its first word if it is owed on no one item" * bool(tie),
                )
            if item is None and row:
                guess(
                    f"{label.place}: {quote(label.name)} is not right under an item, so it goes with none",
                    "Is it owed on an item?",
                    remedy="put it right under that item, or drop its first word and give it a minus sign",
                )
            self._require_no_rate(row, item)
            if item is not None and not is_under_a_debt and columns.kinds[item] is ItemKind.GOOD:
                self._check_belonging(row, item, values)
                yield self._names[item], self._names[row]

    def _require_no_rate(self, row: int, item: int | None) -> None:
        """`Less tax, 20%` is no debt of 20, unless the values are percentages too."""

        def in_percent(row: int | None) -> bool:
            return row is not None and any("%" in each.cells.texts[row] for each in self._columns.agents)

        if in_percent(row) and not in_percent(item):
            label = self._columns.labels[row]
            raise refusal(
                f"{label.place}: {quote(label.name)} is a percentage, and no amount",
                "What does it come to?",
                skip_items([label]),
                remedy="write the amount, or give the item its rate in a column headed Tax rate",
            )

    def _check_belonging(self, row: int, item: int, values: Values) -> None:
        """A deduction may have slipped under another item than its own."""
        label, above = self._columns.labels[row], self._names[item]
        words = set(_WORD.findall(label.text.casefold()))
        if not words.isdisjoint(_WORD.findall(above.casefold())):
            return
        subject, question = f"{label.place}: {quote(label.name)}", "What is it owed on?"
        remedy = "put it right under the item that it is owed on"
        for other in filter(None, map(self._find, sorted(words))):
            if min(own[self._names.index(other)] for own in values) > 0:
                finding = f"{subject} names {quote(other)}, but stands under {quote(above)}"
                raise refusal(finding, question, remedy=remedy)
        if all(-own[row] > _FAR_MORE * own[item] for own in values):
            finding = f"{subject} was read as owed on {quote(above)}, which is worth far less"
            guess(finding, question, remedy=f"{remedy}, or name that item in it")

    def _goes_with(self) -> Iterator[tuple[str, str]]:
        for column, row, cell in self._filled(Mark.TOGETHER):
            if cell.text.casefold() in NO or cell.text.casefold() in ("none", "nothing", "unsecured"):
                continue
            if (item := self._find(cell.name)) is None:
                raise column.refusal_of(
                    cell, f"{column.describe(cell)}: there is no item {quote(cell.name)} to go with"
                )
            if item != self._names[row]:
                yield item, self._names[row]


def _says_yes(column: Column, cell: Cell) -> bool:
    answer = cell.text.casefold()
    if answer not in YES | NO:
        raise column.refusal_of(cell, f"{column.describe(cell)}: expected yes or no, not {quote(cell.text)}")
    return answer in YES


def _groups(links: Sequence[tuple[str, str]]) -> tuple[tuple[str, ...], ...]:
    """The items that are linked, directly or through others, with one that was linked to first."""
    group_of: dict[str, list[str]] = {}
    for link in links:
        first, second = (group_of.setdefault(name, [name]) for name in link)
        if first is not second:
            first += second
            group_of.update(dict.fromkeys(second, first))
    return tuple(tuple(group) for name, group in group_of.items() if name == group[0])
