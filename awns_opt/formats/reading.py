"""Choosing a reader for a file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any

from awns_opt.core.errors import InputError
from awns_opt.core.files import PathLike, as_path
from awns_opt.core.inputs.origin import RecordedWarnings
from awns_opt.core.inputs.valuations import RowKind
from awns_opt.core.instance import Instance, origin_of, with_origin
from awns_opt.core.numbers import Number
from awns_opt.formats.json_files import load_object, parse_json
from awns_opt.formats.matrix import looks_like_matrix, parse_matrix
from awns_opt.formats.options import AgentChoice, Aggregate, ColumnRole, DecimalMark, Names
from awns_opt.formats.source import decode, read_bytes
from awns_opt.formats.table.cells.spelling import option_number
from awns_opt.formats.table.cells.text import parse_text
from awns_opt.formats.table.hints import Hints
from awns_opt.formats.table.read import read_table
from awns_opt.formats.valuations import Valuations

SUFFIXES = (".csv", ".tsv", ".xlsx", ".ods", ".xls", ".json", ".instance", ".alt")
_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def read_instance(
    path: PathLike,
    *,
    agents: AgentChoice | None = None,
    price: Aggregate | None = None,
    cost: Aggregate | None = None,
    budget: Number | None = None,
    normalize: bool = False,
    round_to: Number | None = None,
    point_value: Number | None = None,
    decimal: DecimalMark | None = None,
    rows: RowKind | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    entitlements: Iterable[Number] | None = None,
    money_rates: Iterable[Number] | None = None,
    cash: Number | None = None,
    can_pay: Iterable[Number] | None = None,
    assigned: Mapping[str, str] | None = None,
    deduct_costs: bool = False,
    columns: Mapping[ColumnRole, Names] | None = None,
    skip: Names | None = None,
    keep: Names | None = None,
    separate: Mapping[str, str] | None = None,
    tax: Mapping[str, Number] | None = None,
    together: Iterable[Iterable[str]] | None = None,
    must_sell: Iterable[str] | None = None,
    divisible: Iterable[str] | Mapping[str, int] | None = None,
) -> Instance:
    """Read an instance from a table, or from a JSON, Spliddit or mapof file.

    A table has a row for each item and a column for each agent, and perhaps `price` and `cost`. It may be as
    people type it, with titles, currencies, notes and subtotals. Where the reader must guess it warns, and
    where it refuses it names the place, the cause and a way out. The page "File formats" has the rules.

    The arguments are the reading options of the commands, and messages name them so: `--skip` is `skip`.
    The budget and the terms replace what the file says. Pairs are in the order of the two agents.

    Parameters
    ----------
    path
        A `.csv`, `.tsv`, `.xlsx`, `.ods`, `.xls`, `.json`, ``.instance`` (Spliddit) or `.alt` (mapof) file,
        or `"-"` for standard input. With any other suffix or none, the content decides the format.
    agents
        The two agents, by name or by number from 1: `("Ann", "Bob")`, `(1, 3)` or `"Ann,3"`. It is needed if
        the file has more than two.
    price
        Derive each price as the `"avg"`, `"max"` or `"min"` of all agents' values for the item.
    cost
        Derive each cost in the same way from the values of the two. What is not for sale stays so.
    budget
        The most that selling may cost in all. Without one here or in the file, there is no limit.
    normalize
        Scale the values of both agents to the mean of their totals, before prices and costs are derived.
    round_to
        Round values and prices to multiples of this step, and `cash` and `can_pay` down to one.
    point_value
        The money that one point of value is worth. Prices are then money, so it excludes `price`.
    decimal
        The decimal mark of a table, `"point"` or `"comma"`, where its own numbers do not settle what `1,200`
        means. It also applies to a `budget`, `cash` or `point_value` that is given as text.
    rows
        Whether the rows of a table are `"items"` or `"agents"`. By default its labels and sums decide.
    sheet
        The title of a workbook's sheet. By default it is the first visible one that holds a table.
    encoding
        The encoding of a text file, such as `"cp1250"`. By default UTF-8 and UTF-16 are recognised, and a
        Windows code page is guessed.
    entitlements
        The shares that the two are due, such as `(60, 40)`.
    money_rates
        What one unit of price is worth to each of the two, in that agent's values.
    cash
        Money to share without a sale, in the unit of the prices.
    can_pay
        Each agent's own money that may go to the other, as in a buy-out.
    assigned
        Maps items to the agents who must get them. It replaces all of the file's assignments.
    deduct_costs
        Take each cost off its price. The costs still count against the budget, and an item that would bring
        less than it costs is not for sale.
    columns
        Maps a role to the heading of a table's column, as in `{"price": "Prix de vente"}`. The roles are
        `item`, `agent`, `value` (agreed by both), `price`, `cost`, `debt`, `secured` (a debt that goes with
        its row), `sellable`, `type`, `assigned`, `separate`, `tax`, `together`, `must-sell`, `divisible` and
        `quantity`. `agent`, `debt` and `secured` may have a list of headings.
    skip
        Rows or columns of a table to leave out, with no warning. Here, in `keep` and in `columns`, a name
        may be in any letter case, or be a place such as `"row 7"` or `"column 3"`.
    keep
        Rows of a table to read as items, whatever they look like.
    separate
        Maps items to the agents whose own they are. This and the next four are as for `restate`, and add to
        what a table marks.
    tax
        Maps items to tax rates, such as `"22%"`.
    together
        Groups of items that share one fate, such as `[["House", "Mortgage"]]`.
    must_sell
        Items that are sold in every plan.
    divisible
        Items that are cut into 100 equal parts, or a mapping to other numbers of parts.

    Returns
    -------
    Instance
        The dispute between the two agents.

    Raises
    ------
    InputError
        If the file cannot be read, is past a limit of size, or could be misread; or if an argument does not
        fit it. The message starts with the name of the file.

    Warns
    -----
    InputWarning
        For each guess, such as a blank value read as 0; for rows and columns of numbers that were left out;
        and wherever `Instance` warns.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from awns_opt import read_instance
    >>> table = '''Bien;Alex;Belle;Offre
    ... montre;56,5;50;40
    ... tableau;43,5;50;never
    ... Total;100;100;40
    ... '''
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "estate.csv")
    ...     _ = path.write_text(table)
    ...     estate = read_instance(path, columns={"price": "Offre"}, budget=1)
    >>> estate.agents, estate.items
    (('Alex', 'Belle'), ('montre', 'tableau'))
    >>> estate.u1[0], estate.costs
    (Fraction(113, 2), (Fraction(1, 1), inf))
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
            separate=separate,
            tax=tax,
            together=together,
            must_sell=must_sell,
            divisible=divisible,
        )
    return with_origin(instance, replace(origin_of(instance), warnings=tuple(map(str, caught))))


def read_json_object(path: PathLike) -> dict[str, Any]:
    """The one JSON object in a file, such as a saved solution."""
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
    decimal: DecimalMark | None = None,
    rows: RowKind | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    columns: Mapping[ColumnRole, Names] | None = None,
    skip: Names | None = None,
    keep: Names | None = None,
) -> Valuations:
    """The valuations in a file's bytes. The options are those of `read_instance`.

    A workbook is known by its first bytes. Otherwise the suffix of `name` decides the format, and without a
    known one, the content does.
    """
    hints = Hints.read(decimal, rows, columns, skip, keep)
    if data.startswith((_ZIP, _OLD_OFFICE)):
        from awns_opt.formats.workbook import parse_workbook

        with _with_advice():
            return read_table(parse_workbook(data, sheet), hints, comma_separated=False)
    if sheet is not None:
        raise InputError("it is not a workbook, so there is no sheet to choose; leave out --sheet")
    text = decode(data, encoding)
    suffix = PurePath(name).suffix.lower()
    by_content = suffix not in SUFFIXES
    is_json = suffix == ".json" or (by_content and text.lstrip().startswith("{"))
    is_matrix = suffix in (".instance", ".alt") or (by_content and looks_like_matrix(text))
    if (is_json or is_matrix) and hints.names_rows_or_columns:
        raise InputError("it is not a table, so --column, --skip and --keep do not apply; leave them out")
    if is_json:
        return parse_json(text)
    if is_matrix:
        return parse_matrix(text, multiplicities=None if by_content else suffix == ".instance")
    with _with_advice():
        grid, delimiter = parse_text(text)
        return read_table(grid, hints, comma_separated=delimiter == ",")


@contextmanager
def _with_advice() -> Iterator[None]:
    """Add a way out to any refusal of a table that has none: no option, and nothing after a semicolon."""
    try:
        yield
    except InputError as error:
        message = str(error)
        outside_quotes = re.sub(r"'[^']*'", "", message)
        if "--" in message or "; " in outside_quotes:
            raise
        if "the limit" in message:
            advice = "save the table alone, with small items gathered into lots"
        elif message.startswith("row "):
            advice = "correct it, or leave its row or column out with --skip"
        else:
            advice = "awns template writes a sheet to fill in"
        raise InputError(f"{message}; {advice}") from None


def files_under(folder: Path) -> list[Path]:
    """In it or in a folder below it, in order, without what is hidden."""
    return [
        file
        for file in sorted(folder.rglob("*"))
        if not file.is_dir() and not any(part.startswith(".") for part in file.relative_to(folder).parts)
    ]
