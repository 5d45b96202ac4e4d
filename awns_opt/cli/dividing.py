"""The commands that divide one estate."""

from typing import Any

import click

from awns_opt import (
    ClassicResult,
    Frontier,
    Plan,
    Solution,
    Status,
    adjusted_winner,
    evaluate,
    frontier,
    read_instance,
    solve,
)
from awns_opt.api.options import start_clock
from awns_opt.cli import options
from awns_opt.cli.output import Exit, check_formats, check_outputs, complain, emit, print_json
from awns_opt.core.errors import InputError
from awns_opt.core.files import write_text
from awns_opt.core.numbers import stored
from awns_opt.core.problems import UNCAPPED_PROBLEMS
from awns_opt.core.verdict import Stop
from awns_opt.views import terminal
from awns_opt.views.progress import solve_progress

_EXITS = {Status.INFEASIBLE: Exit.INFEASIBLE, Status.UNKNOWN: Exit.STOPPED}
_REPORT_FRONTIER_SECONDS = 10.0


def _print(
    result: Solution | Plan | ClassicResult,
    plan: Plan | None,
    *,
    as_json: bool,
    explain: bool,
    **extra: object,
) -> None:
    """`extra` joins the JSON document, which is built only if it is printed."""
    story = terminal.explanation_text(plan) if explain and plan else None
    if as_json:
        print_json({"format": 1} | result.to_dict() | extra | ({"explanation": story} if explain else {}))
    else:
        click.echo(f"{result}\n\n{story}" if story else str(result))


@click.command("solve")
@click.argument("file")
@options.goal_options
@options.method_options(exact=False)
@click.option("--epsilon", metavar="NUMBER", help="The error allowed to --method fptas.  [default: 0.1]")
@options.time_limit_option
@click.option("--certify", is_flag=True, help="Have a second method prove the result again.")
@click.option("--no-tie-break", is_flag=True, help="Prove the value only, which can be much faster.")
@options.explain_option
@click.option("--report", metavar="OUT.html", help="Write a page to show both parties.")
@options.json_option
@options.reading_options
def solve_command(
    file: str,
    reading: dict[str, Any],
    epsilon: str | None,
    no_tie_break: bool,
    explain: bool,
    report: str | None,
    as_json: bool,
    **settings: Any,
) -> Exit:
    """Find the fairest plan within the budget."""
    if epsilon is not None:
        if settings["method"] != "fptas":
            raise InputError(f"--epsilon belongs to --method fptas; {settings['method']} is exact")
        settings["epsilon"] = epsilon
    check_outputs([file], report)
    if report is not None and not report.lower().endswith((".html", ".htm")):
        raise InputError(f"cannot write the report to {report}: the name must end in .html")
    instance = read_instance(file, **reading)
    with solve_progress() as progress:
        solution = solve(instance, tie_break=not no_tie_break, progress=progress, **settings)
    _print(solution, solution.plan, as_json=as_json, explain=explain, reading=reading)
    if report is not None:
        from awns_opt.views.report import report_html

        write_text(report, report_html(solution, _frontier_for_report(solution, settings["time_limit"])))
    return _EXITS.get(solution.status, Exit.RESULT)


def _frontier_for_report(solution: Solution, time_limit: str | None) -> Frontier:
    seconds = min(_REPORT_FRONTIER_SECONDS, start_clock(time_limit).remaining - solution.seconds)
    if seconds <= 0 or solution.stopped_by is Stop.INTERRUPT:
        unfinished = Frontier()
        unfinished.complete = False
        return unfinished
    goal, unlimited = solution.goal, solution.instance.with_budget(None)
    problem = goal.problem.removesuffix("-c")
    return frontier(unlimited, problem, plans=goal.plans, envy_free=goal.envy_free, time_limit=seconds)


@click.command("evaluate")
@click.argument("file")
@click.argument("more", nargs=-1, metavar="")
@click.option("--sell", multiple=True, metavar="ITEM ...", help="The items to sell.  [default: none]")
@options.explain_option
@options.json_option
@options.reading_options
def evaluate_command(
    file: str,
    more: tuple[str, ...],
    sell: tuple[str, ...],
    reading: dict[str, Any],
    explain: bool,
    as_json: bool,
) -> None:
    """Show what happens if these items are sold."""
    if more and not sell:
        raise InputError(f"unexpected argument {more[0]!r}; items to sell follow --sell")
    plan = evaluate(read_instance(file, **reading), [*sell, *more])
    _print(plan, plan, as_json=as_json, explain=explain)


@click.command("classic")
@click.argument("file")
@options.json_option
@options.reading_options
def classic_command(file: str, reading: dict[str, Any], as_json: bool) -> None:
    """Classic Adjusted Winner, which splits an item."""
    result = adjusted_winner(read_instance(file, **reading))
    _print(result, None, as_json=as_json, explain=False)


@click.command("frontier")
@click.argument("file")
@options.problem_option(UNCAPPED_PROBLEMS)
@options.plans_option
@options.envy_option
@options.method_options(exact=True)
@options.time_limit_option
@options.table_options
@options.reading_options
def frontier_command(
    file: str, reading: dict[str, Any], as_json: bool, csv: str | None, plot: str | None, **settings: Any
) -> Exit:
    """List every selling cost at which the optimum improves."""
    check_formats(as_json, csv, plot)
    check_outputs([file], csv, plot)
    instance = read_instance(file, **reading)
    with solve_progress() as progress:
        points = frontier(instance, progress=progress, **settings)
    document = {
        "format": 1,
        "problem": settings["problem"],
        "budget": stored(instance.budget),
        "complete": points.complete,
        "points": [point.to_dict(with_instance=False) for point in points if as_json],
    }
    emit(
        terminal.frontier_text(points), document, terminal.frontier_records(points), as_json=as_json, csv=csv
    )
    if plot is not None and points:
        from awns_opt.views.figures import plot_frontier

        plot_frontier(points, plot, instance.budget)
    elif plot is not None:
        complain("warning", f"there are no points, so {plot} was not drawn")
    if points:
        return Exit.RESULT
    return Exit.INFEASIBLE if points.complete else Exit.STOPPED
