"""Making a case of any file that can be read."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from awns_opt.core.errors import InputError, collected_warnings
from awns_opt.core.inputs.flags import with_more
from awns_opt.core.instance import terms_of
from awns_opt.formats.case import Case, Sheet, StoredCell, case_in
from awns_opt.formats.csv_output import cell_text
from awns_opt.formats.examining import examine
from awns_opt.formats.parsing import FileContent, Tables, parse_other, tables_in
from awns_opt.formats.reading import naming, plain_amounts
from awns_opt.formats.valuations import Valuations
from awns_opt.formats.writing import exact_text, table_rows


def new_case(files: Sequence[FileContent], options: dict[str, Any]) -> Case:
    """`options` are those of a command. The ones that only serve to open the files are used up."""
    sheet, encoding = options.get("sheet"), options.get("encoding")
    reading = {key: value for key, value in options.items() if key != "encoding"}
    with naming(files[0].name if len(files) == 1 else ""):
        case = case_in(files)
        if case is None:
            reading.pop("sheet", None)
            found = tables_in(files, sheet, encoding)
            if isinstance(found, Tables):
                case = Case(tuple(map(Sheet.of, found.each)), found.are_sheets)
            else:
                case = _typed_out(files[0].name, parse_other(files[0].name, found))
        amounts = plain_amounts(reading, (case.reading | reading).get("decimal"))
    reading |= {key: each if isinstance(each, str) else exact_text(each) for key, each in amounts.items()}
    promised = {} if "assigned" in reading else case.promised
    return replace(case, reading=with_more(case.reading, reading), promised=promised)


def _typed_out(title: str, valuations: Valuations) -> Case:
    """The table of a JSON instance, or of a file of Spliddit or mapof."""
    if len(valuations.agents) > 2:
        columns = zip(valuations.items, *valuations.values, strict=True)
        rows = [["item", *valuations.agents], *([item, *map(exact_text, own)] for item, *own in columns)]
        reading = {"columns": {"agent": [*valuations.agents]}, "keep": [*valuations.items]}
        return Case((_sheet(title, rows),), reading=reading | {"rows": "items"})
    with collected_warnings():
        instance = valuations.instance()
    reading = {}
    if instance.budget != math.inf:
        reading["budget"] = exact_text(instance.budget)
    if instance.point_value is not None:
        reading["point_value"] = exact_text(instance.point_value)
    if "money_rates" in terms_of(instance).stated:
        reading["money_rates"] = ":".join(map(exact_text, instance.money_rates))
    sheets = (_sheet(title, table_rows(instance)),)
    # An item may look like a sum of others, or have a name such as Total.
    for more in ({}, {"keep": [f"row {place + 2}" for place in range(len(instance.items))]}):
        case = Case(sheets, reading=reading | more)
        again = examine(file_of(case))
        if again.instance == instance and (more or not again.open_points):
            return case
    raise InputError("a table would not mean the same, because of a name in it; use awns solve on it")


def file_of(case: Case) -> Any:
    """The case as `read_instance` takes it."""
    return FileContent("", case.text().encode())


def _sheet(title: str, rows: list[list[str]]) -> Sheet:
    guarded: list[list[StoredCell]] = [[*map(cell_text, row)] for row in rows]
    return Sheet(title, guarded, comma_separated=True)
