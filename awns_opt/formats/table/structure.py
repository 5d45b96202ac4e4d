"""Telling a table's items from its headings, its sums, and the rows that follow from its total."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from awns_opt.core.errors import InputError, warn
from awns_opt.formats.table.column import Column, Columns
from awns_opt.formats.table.grid import Cell, Mark
from awns_opt.formats.table.hints import Choice
from awns_opt.formats.table.ledger import Ledger
from awns_opt.formats.table.marks import Kind
from awns_opt.formats.table.spelling import NumberReader, TwoMeaningsError, is_number
from awns_opt.formats.table.sums import (
    ONE,
    Line,
    Match,
    column_sums,
    fixed,
    named_sums,
    sum_of_all,
    unnamed_sums,
)
from awns_opt.formats.table.words import AFTER_TOTAL, MAY_BE_A_SUM, SAYS_SUBTOTAL, Role, role_of

MOST_ROWS_SEARCHED = 5000
"""For subtotals that no name marks. Longer tables come from programs."""

# Bits of evidence. tests/test_structure.py holds them against random tables.
_SUSPECT, _SURE_OF_GROUPS, _SURE_OF_TOTAL, _SURE = 9, 9, 16, 22
_POINTS = (100 * ONE, 1000 * ONE)
_PERHAPS_TOTAL = re.compile(r"total|sum|overall|\ball\b|\bnet\b|check|points|available", re.IGNORECASE)
_FOLLOWS = re.compile(
    r"\b(?:fair share|half|each|average|mean|max(?:imum)?|min(?:imum)?|target|budget)\b", re.IGNORECASE
)


@dataclass(frozen=True)
class Structure:
    """`last_block` counts the items since the last sum or heading, of which a closing total may speak."""

    columns: Columns
    has_sums: bool
    last_block: int


def items_of(
    columns: Columns, reader: NumberReader, sections: Sequence[Cell], keep: Choice, ledger: Ledger
) -> Structure:
    search = _Search(columns, reader, sections, keep, ledger)
    search.drop_headings()
    # The sheet's own sums may count the rows that the user skips, or not.
    search.drop_sums()
    if search.drop_skipped():
        search.drop_sums()
    if not (items := [row for row in search.rows if row < search.count]):
        raise InputError("no row is an item; --keep NAME reads a row as one")
    search.warn_of_suspects()
    if len(items) < search.count:
        columns = columns.only(items, search.total)
    last_break = max(search.breaks, default=(0, 0))
    return Structure(columns, search.has_sums, sum(search.labels[row].position > last_break for row in items))


class _Search:
    """Rows from `count` on are those that the user skips. `rows` has those still in question, in order."""

    def __init__(
        self, columns: Columns, reader: NumberReader, sections: Sequence[Cell], keep: Choice, ledger: Ledger
    ) -> None:
        self.columns, self.ledger = columns, ledger
        self.values = [*dict.fromkeys(columns.agents)]
        self.count, skipped = len(columns.kinds), (columns.names or columns.agents[0]).skipped
        self.labels = [*columns.labels, *skipped]
        self.rows = sorted(range(len(self.labels)), key=lambda row: self.labels[row].position)
        self.kept = {
            row
            for row in (range(self.count) if keep.names else ())
            if keep.has_line([self.labels[row], *(column.cells[row] for column in self.values)])
        }
        self.lines = _lines(self.values, columns, reader)
        self.headings, self.breaks = [*sections], [cell.position for cell in sections]
        self.total: int | None = None
        self.has_sums = False
        self.suspects: list[Match] = []

    def drop_headings(self) -> None:
        """A heading has a name and nothing else, or repeats the header."""
        columns = self.columns
        telling = [*columns.numeric, *filter(None, (columns.owners, columns.saleable))]
        bare = [
            row
            for row, label in enumerate(columns.labels)
            if row not in self.kept
            and all(each.cells[row].text in ("", each.heading.text) for each in telling)
            if columns.names and not is_number(telling[0].cells[row].text)
        ]
        if len(bare) < self.count:
            self.headings += [self.labels[row] for row in bare]
            self._drop(bare, "a heading with no numbers")

    def drop_skipped(self) -> bool:
        self.rows = [row for row in self.rows if row < self.count]
        return len(self.labels) > self.count

    def drop_sums(self) -> None:
        self.suspects = []
        self._drop_named_sums()
        for _ in range(2):
            # A total that counts no subtotal is found only after them.
            if not self._drop_unnamed_sums():
                self._drop_total()
                break

    def warn_of_suspects(self) -> None:
        for match in self.suspects:
            if match.row < self.count and match.row in self.rows:
                block = [self.labels[row] for row in sorted(match.block)]
                others = "the others" if len(block) == len(self.rows) - 1 else self.ledger.items(block)
                warn(
                    f"{self.ledger.item(self.labels[match.row])} equals the sum of {others}, but was read as "
                    "an item; --skip NAME leaves it out, and --keep NAME confirms it"
                )

    def _drop_named_sums(self) -> None:
        named = {row for row in self.rows if row not in self.kept and self._is_named_as_sum(row)}
        for downward in (True, False) if named else ():
            order = self.rows if downward else self.rows[::-1]
            matches = list(named_sums(self.lines, order, named))
            self.has_sums |= bool(matches)
            self._drop_matches(matches, order, downward=downward)

    def _drop_matches(self, matches: list[Match], order: list[int], *, downward: bool) -> None:
        sums, covered = {match.row for match in matches}, {row for match in matches for row in match.block}
        whole = [match for match in matches if len(match.block) == len(covered)]
        after = [row for row in order[order.index(whole[0].row) :] if row not in sums] if whole else []
        before = order[: order.index(whole[0].row)] if whole else []
        if (
            whole
            and covered.issuperset(set(before) - sums)
            and (not after or (downward and self._ends(whole[0].row, after)))
        ):
            total = whole[-1].row
            self._drop(sorted(sums - {total}), "the sum of other rows")
            self._take_total(total, after)
        else:
            self._drop(sorted(sums), "the sum of other rows")

    def _ends(self, total: int, after: list[int]) -> bool:
        """Whether a sum of all rows before it is the table's total, and not that of its first part."""
        label, doubtful = (
            self.labels[total],
            [row for row in after if row < self.count and row not in self.kept],
        )
        unexplained = [row for row in doubtful if not self._follows_from(total, row)]
        if SAYS_SUBTOTAL.search(label.text) or any(
            each.position > label.position
            for each in self.headings
            if unexplained and each.position < self.labels[unexplained[0]].position
        ):
            return False
        if unexplained and role_of(label.text) is not Role.TOTAL and not _is_points(self.lines[total].signed):
            raise InputError(
                f"{self.ledger.item(label)} is the sum of the rows before it, so "
                f"{self.ledger.item(self.labels[unexplained[0]])} may be an item or a remark; say which with "
                "--keep NAME or --skip NAME for each row after that sum"
            )
        return True

    def _drop_total(self) -> None:
        """A row at either end that no clear name marks, perhaps with rows after it that follow from it."""
        if (
            self.total is not None
            or self.columns.agents[0].total
            or not self.columns.names
            or len(self.rows) < 2
        ):
            return
        if not self.labels[self.rows[-1]].text and self.rows[-1] not in self.kept:
            self._take_total(self.rows[-1], [])
            return
        rows = self.rows
        ends = [
            (rows[-extra - 1], rows[: -extra - 1], rows[len(rows) - extra :])
            for extra in range(min(4, len(rows) - 2))
        ]
        for row, others, after in [*ends, (rows[0], rows[1:], [])] if ends else []:
            if row in self.kept or not all(self._follows_from(row, each) for each in after):
                continue
            if match := sum_of_all(self.lines, row, others):
                hinted = _PERHAPS_TOTAL.search(self.labels[row].text)
                if hinted or self._is_surely_total(match):
                    self._take_total(row, after, doubtful=not hinted)
                    return
                if match.bits >= (0 if row == rows[-1] else _SUSPECT) and not self.suspects:
                    self.suspects.append(match)

    def _is_surely_total(self, match: Match) -> bool:
        if match.bits < 0 or _is_points(column_sums([self.lines[row] for row in self.rows])):
            return False
        differ = any(len(set(self.lines[row].signed)) > 1 for row in match.block)
        return match.bits >= _SURE_OF_TOTAL or (differ and _is_points(self.lines[match.row].signed))

    def _drop_unnamed_sums(self) -> bool:
        rows = [row for row in self.rows if row not in self.kept] if self.kept else self.rows
        if not 4 <= len(rows) <= MOST_ROWS_SEARCHED or not self.columns.names:
            return False
        orders = rows, rows[::-1]
        found = (unnamed_sums(self.lines, order, fewest) for order in orders for fewest in (2, 1))
        matches = max(found, key=lambda each: (sum(match.bits for match in each), len(each)))
        if len(matches) == 1 and len(matches[0].block) == len(rows) - 1:
            return False
        bits, groups = sum(match.bits for match in matches), sum(match.bits > 0 for match in matches)
        # One row may be left over, which is the total of all.
        tiled = groups > 1 and sum(len(match.block) + 1 for match in matches) >= len(rows) - (
            groups > 2 or bits >= _SURE_OF_TOTAL
        )
        if bits >= (_SURE_OF_GROUPS if tiled else _SURE):
            self.has_sums = True
            self._drop(
                [match.row for match in matches if tiled or match.bits], "the sum of the rows beside it"
            )
            return True
        if tiled or bits >= _SUSPECT:
            self.suspects = [match for match in matches if match.bits]
        return False

    def _is_named_as_sum(self, row: int) -> bool:
        label = self.labels[row]
        calculated = row < self.count and self.values[0].cells[row].mark is Mark.SUM
        return bool(
            calculated
            or (self.columns.names and not label.text)
            or MAY_BE_A_SUM.search(label.text)
            or role_of(label.text) is Role.TOTAL
        )

    def _follows_from(self, total: int, row: int) -> bool:
        """Whether a row after the total is nothing, half of it or all of it, or says that it is no item."""
        amounts, label = self.lines[row].typed, self.labels[row].text
        parts = (tuple(times * each for each in amounts) == self.lines[total].typed for times in (1, 2))
        return not any(amounts) or any(parts) or bool(AFTER_TOTAL.match(label) or _FOLLOWS.search(label))

    def _take_total(self, total: int, after: list[int], *, doubtful: bool = False) -> None:
        self.has_sums = True
        late = [row for row in after if row in self.kept]
        if total < self.count and not late and not self.columns.agents[0].total:
            self.total = total
        self._drop([total], "the total of the items", doubtful=doubtful)
        why = f"below the total, {self.ledger.item(self.labels[total])}"
        self._drop([row for row in after if row not in self.kept], why)

    def _drop(self, rows: list[int], why: str, *, doubtful: bool = True) -> None:
        gone = set(rows)
        self.rows = [row for row in self.rows if row not in gone]
        labels = [self.labels[row] for row in sorted(gone) if row < self.count]
        self.breaks += [label.position for label in labels]
        self.ledger.leave_items(labels, why, doubtful=doubtful)


def _is_points(amounts: Sequence[int]) -> bool:
    return len(set(amounts)) == 1 and amounts[0] in _POINTS


def _lines(values: list[Column], columns: Columns, reader: NumberReader) -> list[Line]:
    def amounts(column: Column) -> list[int | None]:
        return [_amount(column, cell, reader) for cell in (*column.cells, *column.skipped)]

    typed = [tuple(each or 0 for each in row) for row in zip(*map(amounts, values), strict=True)]
    prices = amounts(columns.price) if columns.price and columns.price not in values else [None] * len(typed)
    owed = {row for row, kind in enumerate(columns.kinds) if kind is Kind.DEBT}
    return [
        Line(each, tuple(-abs(amount) for amount in each) if row in owed else each, price)
        for row, (each, price) in enumerate(zip(typed, prices, strict=True))
    ]


def _amount(column: Column, cell: Cell, reader: NumberReader) -> int | None:
    """A cell that is no number is complained of later, if its row turns out to be an item."""
    if cell.text:
        try:
            return fixed(reader.read(cell, f"{column.describe(cell)}: the number", signed=True))
        except TwoMeaningsError:
            if cell not in column.skipped:
                raise
        except InputError:
            pass
    return None
