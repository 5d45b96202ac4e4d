"""Choosing a reader for a file."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from awns_opt.core.errors import InputError
from awns_opt.core.files import PathLike, as_path
from awns_opt.core.inputs.origin import RecordedWarnings
from awns_opt.core.instance import Instance, origin_of, with_origin
from awns_opt.core.numbers import Number
from awns_opt.formats.json_files import load_object, parse_json
from awns_opt.formats.matrix import looks_like_matrix, parse_matrix
from awns_opt.formats.source import decode, read_bytes
from awns_opt.formats.table.cells.spelling import option_number
from awns_opt.formats.table.cells.text import parse_delimited
from awns_opt.formats.table.hints import Hints, Names
from awns_opt.formats.table.read import read_table
from awns_opt.formats.valuations import AgentChoice, Valuations

SUFFIXES = (".csv", ".tsv", ".xlsx", ".ods", ".xls", ".json", ".instance", ".alt")
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_instance(
    path: PathLike,
    *,
    agents: AgentChoice | None = None,
    price: str | None = None,
    cost: str | None = None,
    budget: Number | None = None,
    normalize: bool = False,
    round_to: Number | None = None,
    point_value: Number | None = None,
    decimal: str | None = None,
    rows: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    entitlements: Iterable[Number] | None = None,
    money_rates: Iterable[Number] | None = None,
    cash: Number | None = None,
    can_pay: Iterable[Number] | None = None,
    assigned: Mapping[str, str] | None = None,
    deduct_costs: bool = False,
    columns: Mapping[str, Names] | None = None,
    skip: Names | None = None,
    keep: Names | None = None,
) -> Instance:
    """Read a table, JSON, Spliddit or mapof file, or standard input for `-`.

    `agents` chooses two by name or by number from 1. `price` (over all agents) and `cost` (over the two)
    derive the terms of sale as `avg`, `max` or `min`. `decimal` (`point`, `comma`), `rows` (`items`,
    `agents`), `sheet` and `encoding` settle what a file leaves open. The terms are those of `Instance`, and
    replace what the file says. `deduct_costs` takes each cost off its price.

    For a table, `columns` maps roles to headings, as in `{"price": "Prix de vente"}`. `skip` leaves rows or
    columns out, and `keep` reads rows as items whatever they look like; both take names, or places such as
    `"row 7"`.
    """
    with RecordedWarnings() as caught, naming(path):
        valuations = parse(
            read_bytes(path),
            str(path),
            decimal=decimal,
            rows=rows,
            sheet=sheet,
            encoding=encoding,
            columns=columns,
            skip=skip,
            keep=keep,
        )
        instance = valuations.instance(
            agents=agents,
            price=price,
            cost=cost,
            budget=option_number(budget, "the budget", decimal),
            normalize=normalize,
            round_to=round_to,
            point_value=option_number(point_value, "the point value", decimal),
            entitlements=entitlements,
            money_rates=money_rates,
            cash=option_number(cash, "the cash", decimal),
            can_pay=can_pay,
            assigned=assigned,
            deduct_costs=deduct_costs,
        )
    return with_origin(instance, replace(origin_of(instance), warnings=tuple(map(str, caught))))


def read_json_object(path: PathLike) -> dict[str, Any]:
    with naming(path):
        return load_object(decode(read_bytes(path)))


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Put the file's name before any complaint about it."""
    name = "standard input" if path == "-" else as_path(path)
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def parse(
    data: bytes,
    name: str,
    *,
    decimal: str | None = None,
    rows: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, Names] | None = None,
    skip: Names | None = None,
    keep: Names | None = None,
) -> Valuations:
    """The suffix of `name` decides the format; without a known one, the content does."""
    hints = Hints.read(decimal, rows, columns, skip, keep)
    if data.startswith((_ZIP, _OLD_OFFICE)):
        from awns_opt.formats.workbook import parse_workbook

        with _with_advice():
            return read_table(parse_workbook(data, sheet), hints, comma_separated=False)
    if sheet is not None:
        raise InputError("it is not a workbook, so there is no sheet to choose; leave out --sheet")
    text, suffix = decode(data, encoding), PurePath(name).suffix.lower()
    unnamed = suffix not in SUFFIXES
    is_json = suffix == ".json" or (unnamed and text.lstrip().startswith("{"))
    if is_json or suffix in (".instance", ".alt") or (unnamed and looks_like_matrix(text)):
        if hints.names_rows_or_columns:
            raise InputError("it is not a table, so --column, --skip and --keep do not apply; leave them out")
        return (
            parse_json(text)
            if is_json
            else parse_matrix(text, multiplicities=None if unnamed else suffix == ".instance")
        )
    with _with_advice():
        grid, delimiter = parse_delimited(text)
        return read_table(grid, hints, comma_separated=delimiter == ",")


@contextmanager
def _with_advice() -> Iterator[None]:
    """A refusal of a table gives its own advice after a semicolon, or else gets this."""
    try:
        yield
    except InputError as error:
        message = str(error)
        if "--" in message or "; " in re.sub(r"'[^']*'", "", message):
            raise
        if "the limit" in message:
            advice = "save the table alone, with small items gathered into lots"
        elif message.startswith("row "):
            advice = "correct it, or leave its row or column out with --skip"
        else:
            advice = "awns template writes a sheet to fill in"
        raise InputError(f"{message}; {advice}") from None
