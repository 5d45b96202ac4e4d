"""Saving an instance so that it reads back the same."""

import io
import math
from fractions import Fraction
from itertools import count

from awns_opt.core.display.text import printable
from awns_opt.core.errors import InputError, collected_warnings, warn
from awns_opt.core.files import PathLike, as_path, replacing, suffix_of, write_text
from awns_opt.core.instance import Instance, goods_of, terms_of
from awns_opt.core.numbers import Extended, brief, plain
from awns_opt.formats.csv_output import cell_text, csv_text
from awns_opt.formats.json_files import instance_json
from awns_opt.formats.matrix import spliddit_text
from awns_opt.formats.reading import parse
from awns_opt.formats.valuations import Valuations

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx")
_WIDEST_COLUMN = 70


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write `.json`, which holds everything, or a table (`.csv`, `.tsv`, `.xlsx`), which has no budget."""
    goods_of(instance)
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
    return (
        _workbook(rows) if suffix == ".xlsx" else csv_text(rows, "," if suffix == ".csv" else "\t").encode()
    )


def _table(instance: Instance, suffix: str) -> bytes:
    data = table_bytes(_rows(instance), suffix)
    try:
        with collected_warnings():
            again = parse(data, f"table{suffix}").instance(
                budget=instance.budget,
                point_value=instance.point_value,
                money_rates=instance.money_rates,
                can_pay=instance.can_pay,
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
    for name in ("money_rates", "can_pay"):
        if name in terms_of(instance).stated:
            flag = f"--{name.replace('_', '-')} {','.join(map(str, getattr(instance, name)))}"
            warn(f"a table has no place for {name}; read it with {flag}")
    return data


def _rows(instance: Instance) -> list[list[str]]:
    columns = zip(instance.items, instance.u1, instance.u2, instance.prices, instance.costs, strict=True)
    rows = [
        ["item", *instance.agents, "price", "cost"],
        *([name, *map(_exact, rest)] for name, *rest in columns),
    ]
    if assigned := instance.assigned:
        rows = [
            [*row, owner]
            for row, owner in zip(
                rows, ["assigned to", *(assigned.get(item, "") for item in instance.items)], strict=True
            )
        ]
    if instance.cash:
        rows = [[*rows[0], "type"], *rows[1:]]
        name = next(
            name for number in count(1) if (name := f"cash {number}".removesuffix(" 1")) not in instance.items
        )
        rows.append([name, "", "", _exact(instance.cash), *[""] * (len(rows[0]) - 5), "cash"])
    if "entitlements" in terms_of(instance).stated:
        rows.append(["Entitlement", *map(_exact, instance.entitlements)])
    return [[*row, *[""] * (len(rows[0]) - len(row))] for row in rows]


def _exact(number: Extended) -> str:
    text = plain(number)
    if isinstance(number, Fraction) and Fraction(text) != number:
        return str(number)
    # A fourth place keeps 1.125 from being taken for a thousands separator.
    return text + "0" if text[-4:-3] == "." else text


def _workbook(rows: list[list[str]]) -> bytes:
    import openpyxl
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    for row, texts in enumerate(rows, 1):
        for column, text in enumerate(texts, 1):
            if (
                row > 1
                and 1 < column <= 5
                and text.removeprefix("-").replace(".", "").isdigit()
                and len(text) <= 15
            ):
                sheet.cell(row, column, float(text))
            elif text:
                # Marked as text, or a name that starts with = would be stored as a formula.
                sheet.cell(
                    row, column, cell_text(text) if text[0] == "'" else printable(text)
                ).data_type = "s"
    sheet.freeze_panes = "A2"
    for column, entries in enumerate(zip(*rows, strict=True), 1):
        sheet.cell(1, column).font = Font(bold=True)
        sheet.column_dimensions[get_column_letter(column)].width = min(
            max(map(len, entries)) + 3, _WIDEST_COLUMN
        )
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
