"""Saving an instance so that it reads back the same."""

from __future__ import annotations

import io
import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from typing import Any

from awns_opt.core.display.text import printable
from awns_opt.core.errors import InputError, collected_warnings, warn
from awns_opt.core.files import PathLike, as_path, replacing, suffix_of, write_text
from awns_opt.core.instance import Instance, goods_of, terms_of
from awns_opt.core.numbers import Extended, brief, plain
from awns_opt.formats.csv_output import cell_text, csv_text
from awns_opt.formats.json_files import instance_json
from awns_opt.formats.matrix import spliddit_text
from awns_opt.formats.parsing import parse
from awns_opt.formats.valuations import Valuations

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")
_WIDEST_COLUMN = 70
_AMOUNT_COLUMNS = range(2, 6)
_DIGITS_IN_A_FLOAT = 15


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write an instance to a file from which `read_instance` reads the same instance.

    JSON holds everything. A table has no place for the budget, the point value or `money_rates`, so they must
    be given again when it is read. A name that a spreadsheet would run as a formula is written so that it
    stays text. A restated instance is written with its new items, and not with those that it was made from.

    Parameters
    ----------
    instance
        The instance to write.
    path
        The file, whose suffix decides the format: `.json`, `.csv`, `.tsv` or `.xlsx`. A file that is already
        there is replaced, and stays whole if writing fails.

    Raises
    ------
    InputError
        If the suffix is none of these, if the file cannot be written, or if a table would not read back the
        same, as when an item is called `Total`.

    Warns
    -----
    InputWarning
        For each thing that a table has no place for, with the option that gives it back.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from awns_opt import Instance, write_instance
    >>> estate = Instance([56, 44], [50, 50], prices=[50, 0], items=["watch", "bag"], agents=["Al", "Bo"])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "estate.csv")
    ...     write_instance(estate, path)
    ...     print(path.read_text(), end="")
    item,Al,Bo,price,cost
    watch,56,50,50,1
    bag,44,50,0,1
    """
    goods_of(instance)  # Refuses anything that is no instance.
    suffix = suffix_of(path, (".json", *TABLE_SUFFIXES))
    if suffix == ".json":
        data = instance_json(instance).encode()
    elif suffix in TABLE_SUFFIXES:
        data = _table(instance, suffix)
    else:
        raise InputError(f"cannot write {path}: the name must end in .json, .csv, .tsv or .xlsx")
    with replacing(path) as draft:
        draft.write_bytes(data)


def valuations_text(valuations: Valuations, suffix: str) -> str:
    """The text of a Spliddit file for the suffix `.instance`, and otherwise of a JSON instance."""
    return spliddit_text(valuations) if suffix == ".instance" else instance_json(valuations.instance())


def write_valuations(valuations: Valuations, path: PathLike) -> None:
    """Write bare values as Spliddit's `.instance`, or two agents in any format of `write_instance`."""
    if as_path(path).suffix.lower() == ".instance":
        if valuations.prices is not None:
            raise InputError("an .instance file has no place for prices and costs; write .json instead")
        write_text(path, spliddit_text(valuations))
    elif len(valuations.agents) > 2:
        raise InputError(f"cannot write {path}: with more than two agents the name must end in .instance")
    else:
        write_instance(valuations.instance(), path)


def table_bytes(rows: list[list[str]], suffix: str) -> bytes:
    """The content of a file with one of the `TABLE_SUFFIXES`."""
    if suffix == ".xlsx":
        data = io.BytesIO()
        filled_workbook(rows).save(data)
        return data.getvalue()
    delimiter = "," if suffix == ".csv" else "\t"
    return csv_text(rows, delimiter).encode()


def _table(instance: Instance, suffix: str) -> bytes:
    """The instance as a table, which is read back to make sure that it means the same."""
    data = table_bytes(table_rows(instance), suffix)
    try:
        with collected_warnings():
            again = parse(data, f"table{suffix}").instance(
                budget=instance.budget,
                point_value=instance.point_value,
                money_rates=instance.money_rates,
            )
    except InputError:
        again = None
    if again != instance:
        raise InputError(
            "a table would not read back the same, because of a name in it, or a row that looks like a sum; "
            "write .json instead"
        )
    if instance.budget != math.inf:
        warn(f"a table has no place for the budget; read it with --budget {brief(instance.budget)}")
    if instance.point_value is not None:
        warn(f"a table has no place for the point value; read it with --point-value {instance.point_value}")
    if "money_rates" in terms_of(instance).stated:
        rates = ",".join(map(str, instance.money_rates))
        warn(f"a table has no place for money_rates; read it with --money-rates {rates}")
    return data


def table_rows(instance: Instance) -> list[list[str]]:
    """The header, a row for each item, and any rows for the cash, the entitlements and `can_pay`."""
    header = ["item", *instance.agents, "price", "cost"]
    items = zip(instance.items, instance.u1, instance.u2, instance.prices, instance.costs, strict=True)
    body = [[name, *map(exact_text, amounts)] for name, *amounts in items]
    if assigned := instance.assigned:
        header.append("assigned to")
        for row, item in zip(body, instance.items, strict=True):
            row.append(assigned.get(item, ""))
    if instance.cash:
        cash_as_price = [_name_for_cash(instance.items), "", "", exact_text(instance.cash)]
        body.append([*_padded(cash_as_price, len(header)), "cash"])
        header.append("type")
    if "entitlements" in terms_of(instance).stated:
        body.append(["Entitlement", *map(exact_text, instance.entitlements)])
    if any(instance.can_pay):
        body.append(["Can pay", *map(exact_text, instance.can_pay)])
    return [header, *(_padded(row, len(header)) for row in body)]


def _padded(row: list[str], width: int) -> list[str]:
    return row + [""] * (width - len(row))


def _name_for_cash(items: Sequence[str]) -> str:
    """The first of `cash`, `cash 2` and so on that no item has."""
    names = ("cash" if number == 1 else f"cash {number}" for number in count(1))
    return next(name for name in names if name not in items)


def exact_text(number: Extended) -> str:
    """A number as a decimal, or as a fraction if no short decimal equals it."""
    text = plain(number)
    if isinstance(number, Fraction) and Fraction(text) != number:
        return str(number)
    # A fourth place keeps 1.125 from being taken for a thousands separator.
    has_three_places = text[-4:-3] == "."
    return text + "0" if has_three_places else text


def filled_workbook(rows: list[list[str]]) -> Any:
    """An openpyxl workbook with these rows under a bold header, and every name as text."""
    import openpyxl
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    for row, texts in enumerate(rows, 1):
        for column, text in enumerate(texts, 1):
            if row > 1 and column in _AMOUNT_COLUMNS and _fits_a_float(text):
                sheet.cell(row, column, float(text))
            elif text:
                cell = sheet.cell(row, column, cell_text(text) if text[0] == "'" else printable(text))
                # Marked as text, or a name that starts with = would be stored as a formula.
                cell.data_type = "s"
    sheet.freeze_panes = "A2"
    for column, entries in enumerate(zip(*rows, strict=True), 1):
        sheet.cell(1, column).font = Font("Calibri", 11, bold=True)
        width = min(max(map(len, entries)) + 3, _WIDEST_COLUMN)
        sheet.column_dimensions[get_column_letter(column)].width = width
    return book


def _fits_a_float(text: str) -> bool:
    """Whether a text is a decimal that a workbook can store as a number with no loss."""
    return text.removeprefix("-").replace(".", "").isdigit() and len(text) <= _DIGITS_IN_A_FLOAT
