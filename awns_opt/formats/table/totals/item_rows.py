"""Telling a table's items from its headings, its sums, and the rows that follow from its total."""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from awns_opt.core.errors import InputError
from awns_opt.formats.open_points import guess, refusal
from awns_opt.formats.table.cells.grid import Cell, CellFlag, Grid
from awns_opt.formats.table.cells.shapes import rows_of
from awns_opt.formats.table.cells.spelling import AmbiguousNumberError, NumberReader, is_number
from awns_opt.formats.table.choices import (
    keep_items,
    skip_items,
)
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
_NET = re.compile(r"\b(?:net|netto\w*|equity|balance|remaining|(?:sub-? ?)?total)\b|^$", re.IGNORECASE)
_FOLLOWS = re.compile(
    r"\b(?:fair share|half|each|average|mean|max(?:imum)?|min(?:imum)?|target|budget)\b", re.IGNORECASE
)


@dataclass(frozen=True)
class ItemRows:
    """The `columns` with only the rows that are items.

    `has_sums` says whether a sum of the sheet's own was found. `last_block` counts the items after the last
    sum or heading, since a closing total may be of those alone. The rows `confirmed` are named in `--keep`,
    so that no guess about them needs a warning. `below_total` has the labels of the rows that were left out
    for standing there.
    """

    columns: Columns
    has_sums: bool
    last_block: int
    confirmed: set[int]
    below_total: list[Cell]


def find_items(
    columns: Columns, reader: NumberReader, sections: Sequence[Cell], keep: Selection, omissions: Omissions
) -> ItemRows:
    """Take the headings and sums out of the body. They are recorded in `omissions`."""
    search = _ItemSearch(columns, reader, sections, keep, omissions)
    search.drop_headings()
    search.drop_net_rows()
    # The sheet's own sums may count the rows that the user skips, or not.
    search.drop_sums()
    if search.has_skipped_rows:
        search.drop_skipped()
        search.drop_sums()
    items = search.rows
    if not items:
        raise refusal("no row is an item", remedy="add a row for each item, with its name and its values")
    search.warn_of_possible_sums()
    if len(items) < search.body_length:
        columns = columns.only(items, search.total)
    last_break = max(search.breaks, default=(0, 0))
    before_break = bisect(items, last_break, key=lambda row: search.labels[row].position)
    confirmed = {place for place, row in enumerate(items) if row in search.kept} if search.kept else set()
    return ItemRows(columns, search.has_sums, len(items) - before_break, confirmed, search.below_total)


class _ItemSearch:
    """Starts with all rows, and drops those that are no items.

    A row is known by its index in the body. The rows that the user skips follow, from `body_length` on.

    Attributes
    ----------
    rows
        Those that may still be items, in the order of the file.
    kept
        Those that the user calls items.
    breaks
        The positions in the file of all that was dropped.
    total
        The row to hold the items against, if one was found here.
    possible_sums
        Rows that add up others, but not surely by design.
    """

    def __init__(
        self,
        columns: Columns,
        reader: NumberReader,
        sections: Sequence[Cell],
        keep: Selection,
        omissions: Omissions,
    ) -> None:
        self.columns = columns
        self.omissions = omissions
        self.body_length = len(columns.kinds)
        skipped = (columns.names or columns.agents[0]).skipped
        self.has_skipped_rows = bool(skipped)
        self.labels = columns.labels + skipped
        self.rows = [*range(len(self.labels))]
        if skipped:
            self.rows.sort(key=lambda row: self.labels[row].position)
        body = Grid([columns.labels, *(column.cells for column in columns.distinct_agents)])
        self.kept = set(keep.rows_in(body))
        self.amounts = _amounts_by_row(columns, reader)
        self.headings = [*sections]
        self.breaks = [cell.position for cell in sections]
        self.total: int | None = None
        self.ends_in_named_total = bool(columns.agents[0].total)
        self.has_total = self.ends_in_named_total
        self.has_sums = False
        self.possible_sums: list[SumRow] = []
        self.below_total: list[Cell] = []

    def drop_headings(self) -> None:
        """Drop the rows that have a name and nothing else, or repeat the header."""
        columns = self.columns
        if not columns.names:
            return
        first = columns.agents[0].cells
        checked = [*columns.numeric, *filter(None, (columns.assigned, columns.sellable))]
        headings = [
            row
            for row in first.shapes.non_plain
            if row not in self.kept
            and row not in columns.separate_rows
            and all(column.cells.texts[row] in ("", column.heading.text) for column in checked)
            and not is_number(first.texts[row])
        ]
        if len(headings) == self.body_length:
            return
        self.headings += [self.labels[row] for row in headings]
        self._drop(headings, "a heading with no numbers")
        for row in headings:
            over_an_asset = self._in_body(row + 1) and max(self.amounts[row + 1].signed) > 0
            if over_an_asset and OWED.search(self.labels[row].text):
                guess(
                    f"the rows under {self._named(row)} were read as assets",
                    "Are they assets?",
                    skip_items([self.labels[row]], "confirm that"),
                    remedy="if they are debts, call that heading Debts, or give each a minus sign",
                )

    def drop_net_rows(self) -> None:
        """Drop a row that is an item less the deductions below it, as `Net equity` is."""
        deductions, nets = self.columns.deduction_rows, []
        for last in sorted(deductions):
            net = last + 1
            if net in deductions or net in self.kept or not self._in_body(net):
                continue
            item = next((row for row in range(last, -1, -1) if row not in deductions), 0)
            found = sum_of_all(self.amounts, net, range(item, net))
            # A price that does not add up speaks for an item of its own, unless the name says otherwise.
            if found and (found.bits >= 0 or _NET.search(self.labels[net].text)):
                nets.append(net)
        self.has_sums |= bool(nets)
        unnamed = [row for row in nets if not _NET.search(self.labels[row].text)]
        self._drop(unnamed, "the item above, less its debts")
        self._drop(set(nets) - set(unnamed), "the item above, less its debts", with_warning=False)

    def drop_skipped(self) -> None:
        self.rows = [row for row in self.rows if self._in_body(row)]

    def drop_sums(self) -> None:
        """Drop the sums that a label or formula marks, then the subtotals and the total that none does."""
        self.possible_sums = []
        self._drop_named_sums()
        # Rows that have no names at all come from a program, which adds no sums.
        if self.columns.names:
            self._drop_unnamed_subtotals()
            if not self.has_total:
                self._drop_unnamed_total()

    def warn_of_possible_sums(self) -> None:
        for each in self.possible_sums:
            if each.row in self.rows and self._in_body(each.row):
                block = [self.labels[row] for row in sorted(each.block)]
                others = "the others" if len(block) == len(self.rows) - 1 else self.omissions.items(block)
                guess(
                    f"{self._named(each.row)} equals the sum of {others}, but was read as an item",
                    "Is this an item, or a sum?",
                    keep_items([self.labels[each.row]], "confirm that"),
                    skip_items([self.labels[each.row]]),
                )

    def _drop_named_sums(self) -> None:
        by_label = self.labels.shapes.where(self._is_named_as_sum)
        by_formula = self.columns.agents[0].cells.flagged(CellFlag.DERIVED)
        named = {*by_label, *by_formula}.intersection(self.rows) - self.kept
        if not named:
            return
        # An item called Net or Total Gym may well be worth as much as its neighbour.
        in_sections = self.headings or len(named) > 1
        fewest = {row: 1 if in_sections or not self._may_name_an_item(row) else 2 for row in named}
        for downward in (True, False):
            order = self.rows if downward else self.rows[::-1]
            sums = list(named_sums(self.amounts, order, fewest))
            self._refuse_unmarked_debts(sums)
            self.has_sums |= bool(sums)
            self._drop_found_sums(sums, order, downward=downward)

    def _drop_found_sums(self, sums: list[SumRow], order: list[int], *, downward: bool) -> None:
        """Drop these sums. One that covers all rows before it, and all the others', may be the total."""
        sum_rows = {each.row for each in sums}
        covered = {row for each in sums for row in each.block}
        total = next((each.row for each in reversed(sums) if len(each.block) == len(covered)), None)
        if total is not None:
            place = order.index(total)
            covers_all_before = covered == set(order[:place]) - sum_rows
            after = [row for row in order[place:] if row not in sum_rows]
            if covers_all_before and (
                not after or (downward and self._ends_the_table(total, after, len(covered)))
            ):
                self._drop(sum_rows - {total}, "the sum of other rows")
                self._take_total(total, after)
                return
        self._drop(sum_rows, "the sum of other rows")

    def _ends_the_table(self, total: int, after: list[int], items_before: int) -> bool:
        """Whether a sum of all rows before it is the table's total, and not that of its first part."""
        label = self.labels[total]
        if SAYS_SUBTOTAL.search(label.text):
            return False
        unexplained = [
            row
            for row in after
            if self._in_body(row) and row not in self.kept and not self._follows_from(total, row)
        ]
        if not unexplained:
            return True
        following = self.labels[unexplained[0]]
        heading_between = any(label.position < each.position < following.position for each in self.headings)
        if self.ends_in_named_total or heading_between or unexplained[0] in self.columns.deduction_rows:
            return False
        if is_points(self.amounts[total].signed):
            return True
        if role_of(label.text) is Role.TOTAL and len(unexplained) < items_before:
            return True
        following_rows = [self.labels[row] for row in unexplained]
        raise refusal(
            f"{self._named(total)} is the sum of the rows before it, so {self._named(unexplained[0])} may "
            "be an item or a remark",
            "Are the rows after this sum items?",
            keep_items(following_rows),
            skip_items(following_rows),
        )

    def _drop_unnamed_subtotals(self) -> None:
        best = subtotals(self.amounts, [row for row in self.rows if row not in self.kept])
        if best.confidence is Confidence.SURE:
            self.has_sums = True
            self._drop([each.row for each in best.sums], "the sum of the rows beside it")
        elif best.confidence is Confidence.POSSIBLE:
            self.possible_sums = best.sums

    def _drop_unnamed_total(self) -> None:
        """Drop a total at either end that no clear label marks, and any rows after it that follow from it."""
        rows = self.rows
        if len(rows) > 1 and not self.labels[rows[-1]].text and rows[-1] not in self.kept:
            self._take_total(rows[-1], [])
            return
        for row, others, after in _places_for_a_total(rows):
            if row in self.kept or not all(self._follows_from(row, each) for each in after):
                continue
            if total := sum_of_all(self.amounts, row, others):
                label_suggests_it = _PERHAPS_TOTAL.search(self.labels[row].text)
                confidence = confidence_in_total(self.amounts, total, rows, has_subtotals=self.has_sums)
                if label_suggests_it or confidence is Confidence.SURE:
                    self._take_total(row, after, with_warning=not label_suggests_it)
                    return
                if confidence is Confidence.POSSIBLE and not self.possible_sums:
                    self.possible_sums = [total]

    def _is_named_as_sum(self, text: str) -> bool:
        """A blank counts too, where other rows have names."""
        if not text:
            return bool(self.columns.names)
        return bool(MAY_BE_A_SUM.search(text)) or role_of(text) is Role.TOTAL

    def _may_name_an_item(self, row: int) -> bool:
        """Whether its label only contains a word for a sum, as `Total Gym` does."""
        text = self.labels[row].text
        return bool(MAY_BE_A_SUM.search(text) and not SAYS_SUBTOTAL.search(text) and not role_of(text))

    def _refuse_unmarked_debts(self, sums: list[SumRow]) -> None:
        """Refuse a row such as `Total liabilities` if nothing marks the rows that it adds up as debts."""
        for each in sums:
            block = [row for row in each.block if self._in_body(row)]
            if not block or not OWED.search(self.labels[each.row].text):
                continue
            if all(min(self.amounts[row].signed) >= 0 for row in block):
                raise refusal(
                    f"{self._named(each.row)} adds up rows that would be read as assets, from "
                    f"{self._named(min(block))} on",
                    remedy="put a row Debts above them, or give each a minus sign",
                )

    def _follows_from(self, total: int, row: int) -> bool:
        """Whether a row after the total is nothing, half of it or all of it, or says that it is no item."""
        written = self.amounts[row].written
        doubled = tuple(2 * amount for amount in written)
        if not any(written) or self.amounts[total].written in (written, doubled):
            return True
        label = self.labels[row].text
        return bool(AFTER_TOTAL.match(label) or _FOLLOWS.search(label))

    def _take_total(self, total: int, after: list[int], *, with_warning: bool = False) -> None:
        """Drop the total, and the rows after it that the user does not keep."""
        self.has_sums = True
        self.has_total = True
        items_follow = any(row in self.kept for row in after)
        if self._in_body(total) and not items_follow and not self.ends_in_named_total:
            self.total = total
        self._drop([total], "the total of the items", with_warning=with_warning)
        below = [row for row in after if row not in self.kept]
        self.below_total += [self.labels[row] for row in below if self._in_body(row)]
        self._drop(below, f"below the total, {self._named(total)}")

    def _drop(self, rows: Iterable[int], why: str, *, with_warning: bool = True) -> None:
        gone = set(rows)
        if gone:
            self.rows = [row for row in self.rows if row not in gone]
        labels = [self.labels[row] for row in sorted(gone) if self._in_body(row)]
        self.breaks += [label.position for label in labels]
        self.omissions.leave_items(labels, why, with_warning=with_warning)

    def _in_body(self, row: int) -> bool:
        return row < self.body_length

    def _named(self, row: int) -> str:
        return self.omissions.item(self.labels[row])


def _places_for_a_total(rows: list[int]) -> Iterator[tuple[int, list[int], list[int]]]:
    """The last few rows and then the first, each with the rows that it would add up and any after those."""
    if len(rows) < 3:
        return
    earliest = max(2, len(rows) - 1 - _MOST_AFTER_TOTAL)
    for place in reversed(range(earliest, len(rows))):
        yield rows[place], rows[:place], rows[place + 1 :]
    yield rows[0], rows[1:], []


def _amounts_by_row(columns: Columns, reader: NumberReader) -> AmountsByRow:
    """The amounts of the body, and then of the skipped rows. A value that is no number counts as 0."""
    written = [[amount or 0 for amount in _amounts(column, reader)] for column in columns.distinct_agents]
    prices: list[int | None] = [None] * len(written[0])
    if columns.price and columns.price not in columns.agents:
        prices = _amounts(columns.price, reader)
    signed = [column.copy() for column in written]
    for row in rows_of(columns.kinds, ItemKind.DEBT):
        for column in signed:
            column[row] = -abs(column[row])
    return AmountsByRow(written, signed, prices)


def _amounts(column: Column, reader: NumberReader) -> list[int | None]:
    cells = column.cells + column.skipped
    amounts: list[int | None] = [number * ONE for number in cells.plain_numbers]
    for row, cell in cells.non_plain.items():
        amounts[row] = _amount(column, cell, reader)
    return amounts


def _amount(column: Column, cell: Cell, reader: NumberReader) -> int | None:
    """None for a cell that is no number. It is refused later, if its row turns out to be an item."""
    if cell.text:
        try:
            return to_fixed_point(reader.read(cell, "", signed=True))
        except AmbiguousNumberError:
            if cell not in column.skipped:
                column.number_in(cell, reader, "number", signed=True)  # Refuses it, with its place.
        except InputError:
            pass
    return None
