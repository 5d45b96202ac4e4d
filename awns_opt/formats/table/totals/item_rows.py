"""Telling a table's items from its headings, its sums, and the rows that follow from its total."""

import re
from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from awns_opt.core.errors import InputError, warn
from awns_opt.formats.table.cells.grid import Cell, CellFlag, Grid
from awns_opt.formats.table.cells.shapes import rows_of
from awns_opt.formats.table.cells.spelling import AmbiguousNumberError, NumberReader, is_number
from awns_opt.formats.table.columns.column import Column, Columns
from awns_opt.formats.table.columns.kinds import ItemKind
from awns_opt.formats.table.hints import Selection
from awns_opt.formats.table.omissions import Omissions
from awns_opt.formats.table.totals.chance import Confidence, confidence_in_total, is_points, subtotals
from awns_opt.formats.table.totals.sums import (
    ONE,
    AmountsByRow,
    SumRow,
    named_sums,
    sum_of_all,
    to_fixed_point,
)
from awns_opt.formats.table.vocabulary import AFTER_TOTAL, MAY_BE_A_SUM, OWED, SAYS_SUBTOTAL, Role, role_of

_MOST_AFTER_TOTAL = 3
_PERHAPS_TOTAL = re.compile(r"total|sum|overall|\ball\b|\bnet\b|check|points|available", re.IGNORECASE)
_FOLLOWS = re.compile(
    r"\b(?:fair share|half|each|average|mean|max(?:imum)?|min(?:imum)?|target|budget)\b", re.IGNORECASE
)


@dataclass(frozen=True)
class ItemRows:
    """`last_block` counts the items since the last sum or heading, of which a closing total may speak."""

    columns: Columns
    has_sums: bool
    last_block: int


def find_items(
    columns: Columns, reader: NumberReader, sections: Sequence[Cell], keep: Selection, omissions: Omissions
) -> ItemRows:
    search = _Search(columns, reader, sections, keep, omissions)
    search.drop_headings()
    # The sheet's own sums may count the rows that the user skips, or not.
    search.drop_sums()
    if search.drop_skipped():
        search.drop_sums()
    if not (items := [row for row in search.rows if row < search.count]):
        raise InputError("no row is an item; --keep NAME reads a row as one")
    search.warn_of_possible_sums()
    if len(items) < search.count:
        columns = columns.only(items, search.total)
    before = bisect(items, max(search.breaks, default=(0, 0)), key=lambda row: search.labels[row].position)
    return ItemRows(columns, search.has_sums, len(items) - before)


class _Search:
    """Rows from `count` on are those that the user skips. `rows` has those still in question, in order."""

    def __init__(
        self,
        columns: Columns,
        reader: NumberReader,
        sections: Sequence[Cell],
        keep: Selection,
        omissions: Omissions,
    ) -> None:
        self.columns, self.omissions = columns, omissions
        self.values = [*dict.fromkeys(columns.agents)]
        self.count, skipped = len(columns.kinds), (columns.names or columns.agents[0]).skipped
        self.labels = columns.labels + skipped
        self.rows = [*range(len(self.labels))]
        if skipped:
            self.rows.sort(key=lambda row: self.labels[row].position)
        self.kept = set(keep.rows_in(Grid([columns.labels, *(column.cells for column in self.values)])))
        self.lines = _lines(self.values, columns, reader)
        self.headings, self.breaks = [*sections], [cell.position for cell in sections]
        self.total: int | None = None
        self.has_sums, self.has_total = False, bool(self.values[0].total)
        self.possible_sums: list[SumRow] = []

    def drop_headings(self) -> None:
        """A heading has a name and nothing else, or repeats the header."""
        columns = self.columns
        telling = [*columns.numeric, *filter(None, (columns.assigned, columns.sellable))]
        bare = [
            row
            for row in telling[0].cells.shapes.non_plain
            if row not in self.kept
            and all(each.cells.texts[row] in ("", each.heading.text) for each in telling)
            if columns.names and not is_number(telling[0].cells[row].text)
        ]
        if len(bare) < self.count:
            self.headings += [self.labels[row] for row in bare]
            self._drop(bare, "a heading with no numbers")
            for row in bare:
                below = self.lines[row + 1].signed if row + 1 < self.count else (0,)
                if OWED.search(self.labels[row].text) and max(below) > 0:
                    warn(
                        f"the rows under {self.omissions.item(self.labels[row])} were read as assets; if they "
                        "are debts, call that heading Debts, or give each a minus sign"
                    )

    def drop_skipped(self) -> bool:
        self.rows = [row for row in self.rows if row < self.count]
        return len(self.labels) > self.count

    def drop_sums(self) -> None:
        self.possible_sums = []
        self._drop_named_sums()
        # Rows that have no names at all come from a program, which adds no sums.
        if self.columns.names:
            self._drop_unnamed_sums()
            if not self.has_total:
                self._drop_total()

    def warn_of_possible_sums(self) -> None:
        for match in self.possible_sums:
            if match.row < self.count and match.row in self.rows:
                block = [self.labels[row] for row in sorted(match.block)]
                others = "the others" if len(block) == len(self.rows) - 1 else self.omissions.items(block)
                warn(
                    f"{self.omissions.item(self.labels[match.row])} equals the sum of {others}, but was read as "
                    "an item; --skip NAME leaves it out, and --keep NAME confirms it"
                )

    def _drop_named_sums(self) -> None:
        rows = {
            *self.labels.shapes.where(self._is_named_as_sum),
            *self.values[0].cells.flagged(CellFlag.DERIVED),
        }
        named = dict.fromkeys(rows.intersection(self.rows) - self.kept, 2)
        # An item called Net or Total Gym may well be worth as much as its neighbour.
        in_sections = self.headings or len(named) > 1
        named |= {row: 1 for row in named if in_sections or not self._may_name_an_item(row)}
        for downward in (True, False) if named else ():
            order = self.rows if downward else self.rows[::-1]
            matches = list(named_sums(self.lines, order, named))
            self._refuse_unmarked_debts(matches)
            self.has_sums |= bool(matches)
            self._drop_matches(matches, order, downward=downward)

    def _drop_matches(self, matches: list[SumRow], order: list[int], *, downward: bool) -> None:
        """The sum that covers all rows before it, and all that the others cover, may be the total."""
        sums, covered = {match.row for match in matches}, {row for match in matches for row in match.block}
        total = next((match.row for match in reversed(matches) if len(match.block) == len(covered)), None)
        if total is not None and covered == set(order[: (place := order.index(total))]) - sums:
            after = [row for row in order[place:] if row not in sums]
            if not after or (downward and self._ends_the_table(total, after, len(covered))):
                self._drop([*sums - {total}], "the sum of other rows")
                self._take_total(total, after)
                return
        self._drop([*sums], "the sum of other rows")

    def _ends_the_table(self, total: int, after: list[int], items: int) -> bool:
        """Whether a sum of all rows before it is the table's total, and not that of its first part."""
        label = self.labels[total]
        if SAYS_SUBTOTAL.search(label.text):
            return False
        with_warning = [row for row in after if row < self.count and row not in self.kept]
        if not (unexplained := [row for row in with_warning if not self._follows_from(total, row)]):
            return True
        following = self.labels[unexplained[0]]
        if self.values[0].total or any(
            label.position < each.position < following.position for each in self.headings
        ):
            return False
        if is_points(self.lines[total].signed) or (
            role_of(label.text) is Role.TOTAL and len(unexplained) < items
        ):
            return True
        raise InputError(
            f"{self.omissions.item(label)} is the sum of the rows before it, so {self.omissions.item(following)} "
            f"may "
            "be an item or a remark; say which with --keep NAME or --skip NAME for each row after that sum"
        )

    def _drop_unnamed_sums(self) -> None:
        confidence, _, matches = subtotals(self.lines, [row for row in self.rows if row not in self.kept])
        if confidence is Confidence.SURE:
            self.has_sums = True
            self._drop([match.row for match in matches], "the sum of the rows beside it")
        elif confidence is Confidence.POSSIBLE:
            self.possible_sums = matches

    def _drop_total(self) -> None:
        """A row at either end that no clear name marks, perhaps with rows after it that follow from it."""
        rows = self.rows
        if len(rows) > 1 and not self.labels[rows[-1]].text and rows[-1] not in self.kept:
            self._take_total(rows[-1], [])
            return
        last = range(len(rows) - 1, max(1, len(rows) - 2 - _MOST_AFTER_TOTAL), -1)
        places = [(rows[place], rows[:place], rows[place + 1 :]) for place in last]
        for row, others, after in [*places, (rows[0], rows[1:], [])] if places else []:
            if row in self.kept or not all(self._follows_from(row, each) for each in after):
                continue
            if match := sum_of_all(self.lines, row, others):
                hinted = _PERHAPS_TOTAL.search(self.labels[row].text)
                confidence = confidence_in_total(self.lines, match, rows, has_subtotals=self.has_sums)
                if hinted or confidence is Confidence.SURE:
                    self._take_total(row, after, with_warning=not hinted)
                    return
                if confidence is Confidence.POSSIBLE and not self.possible_sums:
                    self.possible_sums = [match]

    def _is_named_as_sum(self, text: str) -> bool:
        return bool(
            (self.columns.names and not text) or MAY_BE_A_SUM.search(text) or role_of(text) is Role.TOTAL
        )

    def _may_name_an_item(self, row: int) -> bool:
        text = self.labels[row].text
        return bool(MAY_BE_A_SUM.search(text) and not SAYS_SUBTOTAL.search(text) and not role_of(text))

    def _refuse_unmarked_debts(self, matches: list[SumRow]) -> None:
        for match in matches:
            label, block = self.labels[match.row], [row for row in match.block if row < self.count]
            if OWED.search(label.text) and block and all(min(self.lines[row].signed) >= 0 for row in block):
                raise InputError(
                    f"{self.omissions.item(label)} adds up rows that would be read as assets, from "
                    f"{self.omissions.item(self.labels[min(block)])} on; put a row Debts above them, or give "
                    "each a minus sign"
                )

    def _follows_from(self, total: int, row: int) -> bool:
        """Whether a row after the total is nothing, half of it or all of it, or says that it is no item."""
        amounts, label = self.lines[row].written, self.labels[row].text
        parts = (tuple(times * each for each in amounts) == self.lines[total].written for times in (1, 2))
        return not any(amounts) or any(parts) or bool(AFTER_TOTAL.match(label) or _FOLLOWS.search(label))

    def _take_total(self, total: int, after: list[int], *, with_warning: bool = False) -> None:
        self.has_sums = self.has_total = True
        late = [row for row in after if row in self.kept]
        if total < self.count and not late and not self.columns.agents[0].total:
            self.total = total
        self._drop([total], "the total of the items", with_warning=with_warning)
        why = f"below the total, {self.omissions.item(self.labels[total])}"
        self._drop([row for row in after if row not in self.kept], why)

    def _drop(self, rows: list[int], why: str, *, with_warning: bool = True) -> None:
        if gone := set(rows):
            self.rows = [row for row in self.rows if row not in gone]
        labels = [self.labels[row] for row in sorted(gone) if row < self.count]
        self.breaks += [label.position for label in labels]
        self.omissions.leave_items(labels, why, with_warning=with_warning)


def _lines(values: list[Column], columns: Columns, reader: NumberReader) -> AmountsByRow:
    def amounts(column: Column) -> list[int | None]:
        cells = column.cells + column.skipped
        found: list[int | None] = [number * ONE for number in cells.plain_numbers]
        for row, cell in cells.non_plain.items():
            found[row] = _amount(column, cell, reader)
        return found

    written = [[each or 0 for each in amounts(column)] for column in values]
    prices = (
        amounts(columns.price) if columns.price and columns.price not in values else [None] * len(written[0])
    )
    signed = [*map(list.copy, written)]
    for row, column in product(rows_of(columns.kinds, ItemKind.DEBT), signed):
        column[row] = -abs(column[row])
    return AmountsByRow(written, signed, prices)


def _amount(column: Column, cell: Cell, reader: NumberReader) -> int | None:
    """A cell that is no number is complained of later, if its row turns out to be an item."""
    if cell.text:
        try:
            return to_fixed_point(column.number_in(cell, reader, "number", signed=True))
        except AmbiguousNumberError:
            if cell not in column.skipped:
                raise
        except InputError:
            pass
    return None
