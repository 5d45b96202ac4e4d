"""The options that several commands share. Numbers stay text, for the core to read exactly."""

import functools
import warnings
from collections.abc import Callable
from typing import Any

import click

from awns_opt.api.options import EXACT_METHODS, METHODS
from awns_opt.core.errors import InputError, InputWarning, quote
from awns_opt.core.problems import PLAN_FAMILIES, PROBLEMS
from awns_opt.formats.table.hints import ROW_KINDS
from awns_opt.formats.table.spelling import DECIMAL_MARKS
from awns_opt.formats.valuations import AGGREGATES

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]


def together(*decorators: Decorator) -> Decorator:
    return lambda command: functools.reduce(lambda inner, outer: outer(inner), reversed(decorators), command)


def _assignments(
    _context: click.Context, _option: click.Parameter, given: tuple[str, ...]
) -> dict[str, str] | None:
    assigned: dict[str, str] = {}
    for text in given:
        item, sign, agent = (part.strip() for part in text.rpartition("="))
        if not (item and sign and agent):
            raise InputError(f"--assign takes ITEM=AGENT, not {quote(text)}")
        if assigned.setdefault(item, agent) != agent:
            raise InputError(
                f"--assign gives {quote(item)} to both {quote(assigned[item])} and {quote(agent)}"
            )
    return assigned or None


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
    "assigned": (
        "--assign",
        {
            "metavar": "ITEM=AGENT",
            "multiple": True,
            "callback": _assignments,
            "help": "Give this item to this agent. May be repeated.",
        },
    ),
    "deduct_costs": ("--deduct-costs", {"is_flag": True, "help": "Take each selling cost off its price."}),
    "decimal": ("--decimal", {"type": click.Choice(DECIMAL_MARKS), "help": "The decimal mark of the table."}),
    "rows": ("--rows", {"type": click.Choice(ROW_KINDS), "help": "What the rows of the table are."}),
    "sheet": ("--sheet", {"metavar": "NAME", "help": "The sheet of a workbook."}),
    "encoding": ("--encoding", {"metavar": "NAME", "help": "The encoding of a text file, such as cp1250."}),
}
READING_KEYS = tuple(_READING)


def reading_options(command: Command) -> Command:
    """Hands the command `reading`: the arguments for `read_instance` that the user gave."""

    @functools.wraps(command)
    def gathered(*, strict: bool, **arguments: Any) -> Any:
        if strict:
            warnings.simplefilter("error", InputWarning)
        given = {key: arguments.pop(key) for key in READING_KEYS}
        return command(
            reading={key: value for key, value in given.items() if value not in (None, False)}, **arguments
        )

    return together(
        *(click.option(flag, key, **settings) for key, (flag, settings) in _READING.items()),
        click.option("--strict", is_flag=True, help="Turn every warning into an error."),
    )(gathered)


def reading_flags(reading: dict[str, Any]) -> list[str]:
    """The options as they were typed."""
    words: list[str] = []
    for key, value in reading.items():
        for each in [f"{item}={agent}" for item, agent in value.items()] if key == "assigned" else [value]:
            words += [_READING[key][0]] if each is True else [_READING[key][0], each]
    return words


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
    click.option("--csv", metavar="OUT.csv", help="Write the rows as CSV; - for standard output."),
    click.option("--plot", metavar="OUT.png", help="Draw a figure: .png, .svg or .pdf."),
)
