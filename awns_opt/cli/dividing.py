"""The commands that divide one estate."""

import math
import shlex
from dataclasses import fields
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from awns_opt import (
    ClassicResult,
    OptimalPlans,
    Plan,
    Solution,
    Status,
    adjusted_winner,
    evaluate,
    optimal_plans,
    solve,
)
from awns_opt.api.advice import Advice, advise
from awns_opt.api.optima import DEFAULT_LIMIT
from awns_opt.api.options import A_MOMENT, SCHEMES, start_clock
from awns_opt.api.proofs import proof_text
from awns_opt.cli import options
from awns_opt.cli.output import Exit, check_outputs, complain, deliver, json_text, write_or_send
from awns_opt.cli.questions import Reader
from awns_opt.cli.streams import say
from awns_opt.core.display.origin import origin_rows
from awns_opt.core.display.solution import solution_text
from awns_opt.core.display.text import labelled
from awns_opt.core.display.wording import Wording
from awns_opt.core.errors import InputError, require_whole
from awns_opt.core.inputs.flags import reading_flags, with_more
from awns_opt.core.problems import Goal
from awns_opt.core.status import Stop
from awns_opt.formats.parsing import SUFFIXES
from awns_opt.views import terminal
from awns_opt.views.notices import Notice, flags_of, notice_rows, notices_of
from awns_opt.views.progress import solve_progress
from awns_opt.views.publishing import check_page_name, write_advised_report, write_agreement

_EXITS = {Status.INFEASIBLE: Exit.INFEASIBLE, Status.UNKNOWN: Exit.STOPPED}


def _printed(
    result: Solution | Plan | ClassicResult,
    plan: Plan | None,
    *,
    as_json: bool,
    explain: bool,
    text: str | None = None,
    **extra: object,
) -> str:
    """`extra` joins the JSON document, which is built only if it is printed. `text` stands for `str`."""
    story = terminal.explanation_text(plan) if explain and plan else None
    if as_json:
        return json_text(
            {"format": 2 if result.instance.has_terms else 1}
            | result.to_dict()
            | extra
            | ({"explanation": story} if explain else {})
        )
    return "\n\n".join(
        filter(None, [labelled(origin_rows(Wording(result.instance))), text or str(result), story])
    )


@click.command("solve")
@options.files_argument
@options.goal_options
@options.pareto_option
@click.option("--at-least", metavar="A,B", help="The least welfare that each of the two accepts.")
@options.method_options(exact=False)
@click.option("--epsilon", metavar="NUMBER", help="The error allowed to either FPTAS.  [default: 0.1]")
@options.prune_option
@options.time_limit_option
@click.option("--certify", is_flag=True, help="Prove the result again, by a second method or a proof.")
@click.option("--proof", type=options.PATH, metavar="OUT.json", help="Write a proof that anyone can check.")
@click.option("--no-tie-break", is_flag=True, help="Prove the value only, which can be much faster.")
@click.option("--all-optima", is_flag=True, help="List every plan that is as good.")
@click.option(
    "--max-optima", type=int, metavar="N", help=f"List at most so many.  [default: {DEFAULT_LIMIT}]"
)
@options.explain_option
@click.option("--report", type=options.PATH, metavar="OUT.html", help="Write a page to show both parties.")
@click.option("--agreement", type=options.PATH, metavar="OUT.html", help="Write the page to sign.")
@options.json_option
@options.reading_options
def solve_command(
    files: tuple[str, ...],
    reader: Reader,
    epsilon: str | None,
    no_tie_break: bool,
    all_optima: bool,
    max_optima: int | None,
    explain: bool,
    report: str | None,
    agreement: str | None,
    proof: str | None,
    as_json: bool,
    **settings: Any,
) -> Exit:
    """Find the fairest plan within the budget.

    Give one FILE with both people's values, or one for each person.
    """
    if epsilon is not None:
        if settings["method"] not in SCHEMES:
            raise InputError(
                f"--epsilon belongs to --method fptas or fptas-paper; {settings['method']} is exact"
            )
        settings["epsilon"] = epsilon
    _check_listing(all_optima, max_optima, settings)
    check_outputs(files, report, agreement, proof, as_json=as_json)
    for name, page in ((report, "report"), (agreement, "agreement")):
        if name is not None:
            check_page_name(name, page)
    instance = reader.read(files)
    if reader.goal and not _states_a_goal():
        settings |= reader.goal.to_dict()
        _check_listing(all_optima, max_optima, settings)
    clock = start_clock(settings["time_limit"])
    with solve_progress(instance, settings["problem"]) as progress:
        solution = solve(
            instance, tie_break=not no_tie_break, prove=proof is not None, progress=progress, **settings
        )
    optima = _optima(solution, not no_tie_break, max_optima, clock.remaining) if all_optima else None
    advice = advise(solution, clock.remaining) if report is not None or not as_json else Advice()
    if all_optima:
        advice.ties = None  # They are listed anyway.
    notices = notices_of(solution, advice, Wording(instance))
    rows = notice_rows(notices, lambda notice: _command_for(notice, files, reader))
    text = None if as_json else solution_text(solution, rows)
    extra: dict[str, Any] = {"reading": reader.options}
    if optima is not None and as_json:
        extra["optima"] = optima.to_dict()
    elif optima is not None:
        text = f"{text}\n\n{terminal.optima_text(optima)}"

    deliver(
        lambda: _printed(solution, solution.plan, as_json=as_json, explain=explain, text=text, **extra),
        (report, lambda name: write_advised_report(solution, advice, name, clock.remaining)),
        (agreement, lambda name: _write_agreement(solution, name)),
        (proof, lambda name: _write_proof(solution, name)),
    )
    return _EXITS.get(solution.status, Exit.RESULT)


def _states_a_goal() -> bool:
    sources = map(click.get_current_context().get_parameter_source, (each.name for each in fields(Goal)))
    return ParameterSource.COMMANDLINE in sources


def _command_for(notice: Notice, files: tuple[str, ...], reader: Reader) -> str:
    flags = reading_flags(with_more(reader.options, notice.reading))
    if reader.goal and notice.goal and not flags_of(notice.goal):
        flags += ["--problem", "rho"]  # Or the case's own problem would be solved.
    return shlex.join(["awns", "solve", *files, *flags, *notice.flags])


def _check_listing(all_optima: bool, max_optima: int | None, settings: dict[str, Any]) -> None:
    if max_optima is not None:
        if not all_optima:
            raise InputError("--max-optima belongs to --all-optima")
        require_whole(max_optima, "--max-optima", 1, 10**9)
    if all_optima and settings["method"] in SCHEMES:
        raise InputError(f"--all-optima is exact, so it does not go with --method {settings['method']}")
    if all_optima and settings["pareto_optimal"]:
        raise InputError(
            "--all-optima does not go with --pareto-optimal; awns pareto lists the undominated plans"
        )


def _optima(solution: Solution, tie_break: bool, limit: int | None, seconds: float) -> OptimalPlans:
    goal = solution.goal
    if solution.stopped_by is Stop.INTERRUPT:
        unlisted = OptimalPlans()
        unlisted.complete, unlisted.stopped_by = False, Stop.INTERRUPT
        return unlisted
    return optimal_plans(
        solution.instance,
        goal.problem,
        plans=goal.plans,
        envy_free=goal.envy_free,
        max_d=goal.max_d,
        max_rho=goal.max_rho,
        at_least=goal.at_least,
        tie_break=tie_break,
        limit=limit or DEFAULT_LIMIT,
        time_limit=None if math.isinf(seconds) else max(seconds, A_MOMENT),
    )


def _write_agreement(solution: Solution, name: str) -> None:
    if solution.plan is None:
        complain("warning", f"{name} was not written, since there is no plan to sign")
    else:
        write_agreement(solution, name)


def _write_proof(solution: Solution, name: str) -> None:
    if solution.proof is None:
        complain("warning", f"{name} was not written, since {solution.note}")
    else:
        write_or_send(name, proof_text(solution.proof))


@click.command("evaluate")
@options.files_argument
@click.option("--sell", multiple=True, metavar="ITEM ...", help="The items to sell.  [default: none]")
@options.explain_option
@options.json_option
@options.reading_options
def evaluate_command(
    files: tuple[str, ...],
    sell: tuple[str, ...],
    reader: Reader,
    explain: bool,
    as_json: bool,
) -> None:
    """Show what happens if these items are sold."""
    # Click takes one value for --sell, and gives the others as further arguments.
    count = next(
        (place for place, name in enumerate(files) if place and not _is_file(name, sell)), len(files)
    )
    plan = evaluate(reader.read(files[:count]), [*sell, *files[count:]])
    say(_printed(plan, plan, as_json=as_json, explain=explain))


def _is_file(name: str, sell: tuple[str, ...]) -> bool:
    """Beside --sell, a further argument is a file only if it is named like one."""
    if Path(name).suffix.lower() in SUFFIXES and Path(name).exists():
        return True
    if not sell and not Path(name).exists():
        raise InputError(f"unexpected argument {name!r}, which is no file; items to sell follow --sell")
    return not sell


@click.command("classic")
@options.files_argument
@options.json_option
@options.reading_options
def classic_command(files: tuple[str, ...], reader: Reader, as_json: bool) -> None:
    """Classic Adjusted Winner, which splits an item."""
    result = adjusted_winner(reader.read(files))
    say(_printed(result, None, as_json=as_json, explain=False))
