"""The options that several commands share. Numbers stay text, for the core to read exactly."""

import csv
import functools
import warnings
from collections.abc import Callable
from typing import Any

import click

from awns_opt.api.options import EXACT_METHODS, METHODS
from awns_opt.cli.questions import Reader
from awns_opt.core.errors import InputError, InputWarning, quote
from awns_opt.core.inputs.flags import flag_for
from awns_opt.core.problems import PLAN_FAMILIES, PROBLEMS
from awns_opt.formats.table.hints import COLUMN_ROLES, DECIMAL_MARKS, ROW_KINDS
from awns_opt.formats.valuations import AGGREGATES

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


_READING: dict[str, dict[str, Any]] = {
    "budget": {"metavar": "NUMBER", "help": "The most that selling may cost.  [default: no limit]"},
    "agents": {"metavar": "A,B", "help": "Two agents, by name or by number from 1."},
    "price": {"type": click.Choice(AGGREGATES), "help": "Derive prices from all agents' values."},
    "cost": {"type": click.Choice(AGGREGATES), "help": "Derive costs from the two agents' values."},
    "normalize": {"is_flag": True, "help": "Scale both agents to the mean of their totals."},
    "round_to": {"metavar": "STEP", "help": "Round values and prices to multiples of STEP."},
    "point_value": {"metavar": "MONEY", "help": "What a point is worth; prices are then money."},
    "entitlements": {"metavar": "A:B", "help": "The shares that the two are due, such as 60:40."},
    "money_rates": {"metavar": "A,B", "help": "What one unit of price is worth to each."},
    "cash": {"metavar": "AMOUNT", "help": "Money to share without a sale."},
    "can_pay": {"metavar": "A,B", "help": "Each one's own money that may go to the other."},
    "assigned": _by_item("ITEM=AGENT", "Give this item to this agent."),
    "separate": _by_item("ITEM=AGENT", "This item is that agent's own, and is not divided."),
    "tax": _by_item("ITEM=RATE", "Count this item after tax, such as Pension=22%."),
    "together": {
        "metavar": "A,B",
        "multiple": True,
        "callback": _groups,
        "help": "These items share one fate, as a house and its mortgage do. May be repeated.",
    },
    "must_sell": _names_option("Sell this item in every plan.") | {"metavar": "ITEM"},
    "divisible": _by_item("ITEM[=PARTS]", "Cut this item into 100 equal parts, or so many.", "100"),
    "deduct_costs": {"is_flag": True, "help": "Take each selling cost off its price."},
    "columns": {
        "metavar": "ROLE=HEADING",
        "multiple": True,
        "callback": _column_roles,
        "help": f"Say what a column holds: {', '.join(COLUMN_ROLES)}. May be repeated.",
    },
    "skip": _names_option("Leave out a row or column, by name or as 'row 7'."),
    "keep": _names_option("Read a row as an item, whatever it looks like."),
    "decimal": {"type": click.Choice(DECIMAL_MARKS), "help": "The decimal mark of the table."},
    "rows": {"type": click.Choice(ROW_KINDS), "help": "What the rows of the table are."},
    "sheet": {"metavar": "NAME", "help": "The sheet of a workbook."},
    "encoding": {"metavar": "NAME", "help": "The encoding of a text file, such as cp1250."},
}
"""The settings of each option, by its argument of `read_instance`."""


def reading_options(command: Command) -> Command:
    """Hands the command a `Reader` with the arguments for `read_instance` that the user gave."""

    @functools.wraps(command)
    def gathered(*, strict: bool, no_input: bool, **arguments: Any) -> Any:
        if strict:
            warnings.simplefilter("error", InputWarning)
        given = {key: arguments.pop(key) for key in _READING}
        reading = {key: value for key, value in given.items() if value not in (None, False)}
        return command(
            reader=Reader(reading, may_ask=not (no_input or arguments.get("as_json"))), **arguments
        )

    return together(
        *(click.option(flag_for(key), key, **settings) for key, settings in _READING.items()),
        click.option("--strict", is_flag=True, help="Turn every warning into an error."),
        click.option("--no-input", is_flag=True, help="Never ask about the file."),
    )(gathered)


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


files_argument = click.argument("files", type=PATH, nargs=-1, required=True, metavar="FILE...")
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
