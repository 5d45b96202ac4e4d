"""The options that several commands share. Numbers stay text, for the core to read exactly."""

import csv
import functools
import warnings
from collections.abc import Callable
from typing import Any

import click

from awns_opt.api.options import EXACT_METHODS, METHODS
from awns_opt.core.errors import InputError, InputWarning, quote
from awns_opt.core.problems import PLAN_FAMILIES, PROBLEMS
from awns_opt.formats.table.hints import COLUMN_ROLES, DECIMAL_MARKS, ROW_KINDS
from awns_opt.formats.valuations import AGGREGATES
from awns_opt.views.notices import joined

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]


class _Path(click.types.StringParamType):
    """Plain text, which a shell completes as the name of a file. `click.Path` would check it too early."""

    def shell_complete(self, ctx: click.Context, param: click.Parameter, incomplete: str) -> list[Any]:
        return click.Path().shell_complete(ctx, param, incomplete)


PATH = _Path()
_LONGEST_GROUP = 100_000


def together(*decorators: Decorator) -> Decorator:
    return lambda command: functools.reduce(lambda inner, outer: outer(inner), reversed(decorators), command)


def _by_item(shape: str, description: str, default: str | None = None) -> dict[str, Any]:
    """An option such as `--assign ITEM=AGENT`. With a `default`, the part after the item may be left out."""

    def gathered(_context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> Any:
        entries: dict[str, str] = {}
        for text in given:
            item, sign, entry = (part.strip() for part in text.rpartition("="))
            if default and not (sign and entry[:1].isdigit()):
                item, entry = text.strip(), default
            elif not (item and sign and entry):
                raise InputError(f"{option.opts[0]} takes {shape}, not {quote(text)}")
            if entries.setdefault(item, entry) != entry:
                raise InputError(
                    f"{option.opts[0]} gives {quote(item)} to both {quote(entries[item])} and {quote(entry)}"
                    if shape.endswith("AGENT")
                    else f"{option.opts[0]} names {quote(item)} twice"
                )
        return entries or None

    return {
        "metavar": shape,
        "multiple": True,
        "callback": gathered,
        "help": f"{description} May be repeated.",
    }


def _groups(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> Any:
    """Each as a row of CSV, so that a name with a comma can be quoted."""
    lines = (" ".join(text.splitlines())[:_LONGEST_GROUP] for text in given)
    return [[name.strip() for name in row] for row in csv.reader(lines, skipinitialspace=True)] or None


def _column_roles(
    _context: click.Context, _option: click.Parameter, given: tuple[str, ...]
) -> dict[str, list[str]] | None:
    columns: dict[str, list[str]] = {}
    for text in given:
        role, sign, heading = (part.strip() for part in text.partition("="))
        if not (role and sign and heading):
            raise InputError(f"--column takes ROLE=HEADING, as in price=Value, not {quote(text)}")
        columns.setdefault(role, []).append(heading)
    return columns or None


def _names_option(description: str) -> dict[str, Any]:
    def listed(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> list[str] | None:
        return list(given) or None

    return {
        "metavar": "NAME",
        "multiple": True,
        "callback": listed,
        "help": f"{description} May be repeated.",
    }


_READING: dict[str, tuple[str, dict[str, Any]]] = {
    "budget": (
        "--budget",
        {"metavar": "NUMBER", "help": "The most that selling may cost.  [default: no limit]"},
    ),
    "agents": ("--agents", {"metavar": "A,B", "help": "Two agents, by name or by number from 1."}),
    "price": (
        "--price",
        {"type": click.Choice(AGGREGATES), "help": "Derive prices from all agents' values."},
    ),
    "cost": (
        "--cost",
        {"type": click.Choice(AGGREGATES), "help": "Derive costs from the two agents' values."},
    ),
    "normalize": ("--normalize", {"is_flag": True, "help": "Scale both agents to the mean of their totals."}),
    "round_to": ("--round", {"metavar": "STEP", "help": "Round values and prices to multiples of STEP."}),
    "point_value": (
        "--point-value",
        {"metavar": "MONEY", "help": "What a point is worth; prices are then money."},
    ),
    "entitlements": (
        "--entitlements",
        {"metavar": "A:B", "help": "The shares that the two are due, such as 60:40."},
    ),
    "money_rates": ("--money-rates", {"metavar": "A,B", "help": "What one unit of price is worth to each."}),
    "cash": ("--cash", {"metavar": "AMOUNT", "help": "Money to share without a sale."}),
    "can_pay": ("--can-pay", {"metavar": "A,B", "help": "Each one's own money that may go to the other."}),
    "assigned": ("--assign", _by_item("ITEM=AGENT", "Give this item to this agent.")),
    "separate": ("--separate", _by_item("ITEM=AGENT", "This item is that agent's own, and is not divided.")),
    "tax": ("--tax", _by_item("ITEM=RATE", "Count this item after tax, such as Pension=22%.")),
    "together": (
        "--together",
        {
            "metavar": "A,B",
            "multiple": True,
            "callback": _groups,
            "help": "These items share one fate, as a house and its mortgage do. May be repeated.",
        },
    ),
    "must_sell": ("--must-sell", _names_option("Sell this item in every plan.") | {"metavar": "ITEM"}),
    "divisible": (
        "--divisible",
        _by_item("ITEM[=PARTS]", "Cut this item into 100 equal parts, or so many.", "100"),
    ),
    "deduct_costs": ("--deduct-costs", {"is_flag": True, "help": "Take each selling cost off its price."}),
    "columns": (
        "--column",
        {
            "metavar": "ROLE=HEADING",
            "multiple": True,
            "callback": _column_roles,
            "help": f"Say what a column holds: {', '.join(COLUMN_ROLES)}. May be repeated.",
        },
    ),
    "skip": ("--skip", _names_option("Leave out a row or column, by name or as 'row 7'.")),
    "keep": ("--keep", _names_option("Read a row as an item, whatever it looks like.")),
    "decimal": ("--decimal", {"type": click.Choice(DECIMAL_MARKS), "help": "The decimal mark of the table."}),
    "rows": ("--rows", {"type": click.Choice(ROW_KINDS), "help": "What the rows of the table are."}),
    "sheet": ("--sheet", {"metavar": "NAME", "help": "The sheet of a workbook."}),
    "encoding": ("--encoding", {"metavar": "NAME", "help": "The encoding of a text file, such as cp1250."}),
}


def reading_options(command: Command) -> Command:
    """Hands the command `reading`: the arguments for `read_instance` that the user gave."""

    @functools.wraps(command)
    def gathered(*, strict: bool, **arguments: Any) -> Any:
        if strict:
            warnings.simplefilter("error", InputWarning)
        given = {key: arguments.pop(key) for key in _READING}
        return command(
            reading={key: value for key, value in given.items() if value not in (None, False)}, **arguments
        )

    return together(
        *(click.option(flag, key, **settings) for key, (flag, settings) in _READING.items()),
        click.option("--strict", is_flag=True, help="Turn every warning into an error."),
    )(gathered)


def reading_flags(reading: dict[str, Any]) -> list[str]:
    """The options as they were typed."""
    return [
        word for key, value in reading.items() for each in _typed(value) for word in (_READING[key][0], *each)
    ]


def _typed(value: Any) -> list[list[str]]:
    """What follows the flag, each time that it is given."""
    if isinstance(value, dict):
        return [[f"{name}={each}"] for name, given in value.items() for (each,) in _typed(given)]
    if isinstance(value, list):
        return [[joined(each) if isinstance(each, list) else each] for each in value]
    return [[]] if value is True else [[value]]


def are_reading_options(saved: object) -> bool:
    """Whether a saved solution's entry has the shape of `reading`."""
    shapes: dict[str, type] = dict.fromkeys(("assigned", "columns", "separate", "tax", "divisible"), dict)
    shapes |= dict.fromkeys(("skip", "keep", "together", "must_sell"), list)
    return isinstance(saved, dict) and all(
        key in _READING and isinstance(value, shapes.get(key, (str, bool))) for key, value in saved.items()
    )


def problem_option(problems: tuple[str, ...] = PROBLEMS) -> Decorator:
    return click.option("--problem", type=click.Choice(problems), default="rho", help="What to optimise.")


def method_options(*, exact: bool) -> Decorator:
    return together(
        click.option(
            "--method",
            type=click.Choice(EXACT_METHODS if exact else METHODS),
            default="auto",
            help="How to solve.",
        ),
        click.option(
            "--milp-solver", metavar="NAME", help="A PuLP solver for --method milp.  [default: HiGHS]"
        ),
    )


plans_option = click.option(
    "--plans",
    type=click.Choice(PLAN_FAMILIES),
    default="aw",
    help="The procedure's plans, all cuts of the ratio order, or all partitions.",
)
envy_option = click.option("--envy-free", is_flag=True, help="Allow only envy-free plans.")
pareto_option = click.option(
    "--pareto-optimal", is_flag=True, help="Allow only plans that no other improves on for both."
)
prune_option = click.option(
    "--no-prune",
    "prune",
    flag_value=False,
    default=True,
    show_default=False,
    help="Run --method fptas with no greedy start and no pruning.",
)
cap_options = together(
    click.option("--max-d", metavar="NUMBER", help="The largest d allowed, for d-c."),
    click.option("--max-rho", metavar="NUMBER", help="The largest rho allowed, for rho-c."),
)
goal_options = together(problem_option(), plans_option, cap_options, envy_option)
time_limit_option = click.option(
    "--time-limit", metavar="SECONDS", help="Stop after this long with what is known."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
explain_option = click.option("--explain", is_flag=True, help="Tell the procedure step by step.")
table_options = together(
    json_option,
    click.option("--csv", type=PATH, metavar="OUT.csv", help="Write the rows as CSV; - for standard output."),
    click.option("--plot", type=PATH, metavar="OUT.png", help="Draw a figure: .png, .svg or .pdf."),
)
