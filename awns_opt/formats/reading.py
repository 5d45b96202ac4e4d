"""Reading an instance from a file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias, cast

from awns_opt.core.errors import InputError
from awns_opt.core.files import PathLike, as_path
from awns_opt.core.inputs.flags import with_more
from awns_opt.core.inputs.origin import RecordedWarnings
from awns_opt.core.inputs.valuations import RowKind
from awns_opt.core.instance import Instance, origin_of, with_origin
from awns_opt.core.numbers import Number
from awns_opt.formats.case import case_in
from awns_opt.formats.json_files import load_object
from awns_opt.formats.open_points import Choice, OpenPoint, OpenPointError, point_of, revised_guesses
from awns_opt.formats.options import AgentChoice, Aggregate, ColumnRole, DecimalMark, Names
from awns_opt.formats.parsing import FileContent, parse_files, parse_tables
from awns_opt.formats.source import decode, read_bytes
from awns_opt.formats.table.cells.spelling import option_number
from awns_opt.formats.table.hints import Hints

InputFile: TypeAlias = PathLike | BinaryIO
"""The name of a file, or a file that is open for reading bytes, such as an `io.BytesIO`."""

_HINTS = ("decimal", "rows", "columns", "skip", "keep")


def read_instance(
    path: InputFile | Sequence[InputFile],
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
    where it refuses it names the place, the cause and a way out. `examine` gives both as data, and the
    page "File formats" has the rules.

    The arguments are the reading options of the commands, and messages name them so: `--skip` is `skip`.
    The budget and the terms replace what the file says. Pairs are in the order of the two agents.

    Parameters
    ----------
    path
        A `.csv`, `.tsv`, `.xlsx`, `.ods`, `.xls`, `.json`, ``.instance`` (Spliddit) or `.alt` (mapof) file,
        or `"-"` for standard input. With any other suffix or none, the content decides the format. It may
        also be an open binary file. In a list of them, each is a table of one person's values, and they
        are joined by the names of the items. A case that `awns serve` saved is read with its own options, to
        which these arguments are added.
    agents
        The two agents, by name or by number from 1: `("Ann", "Bob")`, `(1, 3)` or `"Ann,3"`. It is needed if
        the file has more than two. For a table with one column of values, it names the two.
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
    files = opened(path)
    given = {
        "agents": agents,
        "price": price,
        "cost": cost,
        "budget": budget,
        "normalize": normalize,
        "round_to": round_to,
        "point_value": point_value,
        "decimal": decimal,
        "rows": rows,
        "sheet": sheet,
        "encoding": encoding,
        "entitlements": entitlements,
        "money_rates": money_rates,
        "cash": cash,
        "can_pay": can_pay,
        "assigned": assigned,
        "deduct_costs": deduct_costs,
        "columns": columns,
        "skip": skip,
        "keep": keep,
        "separate": separate,
        "tax": tax,
        "together": together,
        "must_sell": must_sell,
        "divisible": divisible,
    }
    with RecordedWarnings() as caught, naming(files[0].name if len(files) == 1 else ""):
        instance = _instance(files, {key: value for key, value in given.items() if value is not None})
    return with_origin(instance, replace(origin_of(instance), warnings=tuple(map(str, caught))))


def _instance(files: Sequence[FileContent], options: dict[str, Any]) -> Instance:
    hints, stated = _hints(options), {key: value for key, value in options.items() if value is not False}
    if case := case_in(files):
        options = with_more(case.reading, stated)
        hints = _hints(options)
    order: list[int] = []
    with revised_guesses(lambda point: _with_shares_in(order, point) if hints.names_agents else point):
        if case:
            valuations = parse_tables(case.tables(options.get("sheet")), hints)
        else:
            valuations = parse_files(files, hints, options.get("sheet"), options.get("encoding"))
        if case and case.promised and "assigned" not in stated:
            options["assigned"] = {**options.get("assigned", dict(valuations.assigned)), **case.promised}
        terms = {key: value for key, value in options.items() if key not in (*_HINTS, "sheet", "encoding")}
        instance = valuations.instance(**terms | plain_amounts(stated, hints.decimal))
        order += [valuations.agents.index(name) for name in instance.agents if name in valuations.agents]
    return instance


def _with_shares_in(order: Sequence[int], point: OpenPoint) -> OpenPoint:
    """A table offers a share for each person, but the option takes those of the `agents`, in their order.

    `order` has the column of each chosen agent. Unless both are known and have a share, none is offered.
    """
    choices = []
    for choice in point.choices:
        if "entitlements" not in choice.options:
            choices.append(choice)
        elif len(order) == 2:
            shares = choice.options["entitlements"].split(":")
            if all(chosen := [shares[column] for column in order]):
                choices.append(Choice(choice.label, choice.options | {"entitlements": ":".join(chosen)}))
    return replace(point, choices=tuple(choices))


def plain_amounts(options: Mapping[str, Any], decimal: DecimalMark | None) -> dict[str, Any]:
    """The options that may be spelled like the amounts in a table. In a case they are plain already."""
    return {
        key: option_number(options[key], f"the {key.replace('_', ' ')}", decimal)
        for key in ("budget", "point_value", "cash")
        if key in options
    }


def _hints(options: dict[str, Any]) -> Hints:
    given: list[Any] = [options.get(key) for key in _HINTS]
    return replace(Hints.read(*given), names_agents="agents" in options)


def read_json_object(path: PathLike) -> dict[str, Any]:
    """The one JSON object in a file, such as a saved solution."""
    with naming(path):
        return load_object(decode(read_bytes(path)))


def opened(given: InputFile | Sequence[InputFile]) -> list[FileContent]:
    """The name and the bytes of each file."""
    files = []
    is_list = isinstance(given, list | tuple) and not isinstance(given, FileContent)
    each: Any
    for each in cast(Sequence[Any], given) if is_list else [given]:
        if isinstance(each, FileContent):
            files.append(each)
            continue
        name = str(getattr(each, "name", f"file {len(files) + 1}") if hasattr(each, "read") else _named(each))
        with naming(name):
            files.append(FileContent(name, read_bytes(each)))
    if not files:
        raise InputError("the list of files is empty")
    return files


def _named(path: Any) -> PathLike:
    return "standard input" if path == "-" else as_path(path)


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Put the file's name, if it has one, before any complaint about it."""
    name = path and str(_named(path))
    try:
        yield
    except InputError as error:
        raise OpenPointError(point_of(error), str(name)) from None


def files_under(folder: Path) -> list[Path]:
    """In it or in a folder below it, in order, without what is hidden."""
    return [
        file
        for file in sorted(folder.rglob("*"))
        if not file.is_dir() and not any(part.startswith(".") for part in file.relative_to(folder).parts)
    ]
