"""The commands that list many best plans: by budget, and along the Pareto front."""

from typing import Any

import click

from awns_opt import Instance, Plan, Status, frontier, pareto_front, solve
from awns_opt.api.options import A_MOMENT, start_clock
from awns_opt.cli import options
from awns_opt.cli.output import Exit, check_outputs, check_plot, complain, csv_output, deliver, json_text
from awns_opt.cli.questions import Reader
from awns_opt.core.numbers import stored
from awns_opt.core.problems import UNCAPPED_PROBLEMS, Problem
from awns_opt.core.status import Stop
from awns_opt.views import terminal
from awns_opt.views.progress import solve_progress

_MARKED_PROBLEMS: tuple[Problem, ...] = ("rho", "nash", "maximin")
_SECONDS_FOR_EACH_MARK = 10.0
_SHARE_FOR_EACH_MARK = 1 / 6


@click.command("frontier")
@options.files_argument
@options.problem_option(UNCAPPED_PROBLEMS)
@options.plans_option
@options.envy_option
@options.method_options(exact=True)
@options.time_limit_option
@options.table_options
@options.reading_options
def frontier_command(
    files: tuple[str, ...], reader: Reader, as_json: bool, csv: str | None, plot: str | None, **settings: Any
) -> Exit:
    """List every selling cost at which the optimum improves."""
    check_plot(plot)
    check_outputs(files, csv, plot, as_json=as_json)
    instance = reader.read(files)
    with solve_progress(instance, settings["problem"]) as progress:
        points = frontier(instance, progress=progress, **settings)
    document = {
        "format": 2 if instance.has_terms else 1,
        "problem": settings["problem"],
        "budget": stored(instance.budget),
        "complete": points.complete,
        "points": [point.to_dict(with_instance=False) for point in points if as_json],
    }

    def draw(name: str) -> None:
        from awns_opt.views.figures.fronts import plot_frontier

        plot_frontier(points, name, instance.budget)

    deliver(
        lambda: json_text(document) if as_json else terminal.frontier_text(points),
        csv_output(csv, lambda: terminal.frontier_records(points)),
        (plot if points else None, draw),
    )
    return _ending(bool(points), points.complete, plot)


@click.command("pareto")
@options.files_argument
@options.plans_option
@options.envy_option
@options.method_options(exact=True)
@options.time_limit_option
@options.table_options
@options.reading_options
def pareto_command(
    files: tuple[str, ...],
    reader: Reader,
    time_limit: str | None,
    as_json: bool,
    csv: str | None,
    plot: str | None,
    **settings: Any,
) -> Exit:
    """List the plans that no other improves on for both."""
    check_plot(plot)
    check_outputs(files, csv, plot, as_json=as_json)
    instance = reader.read(files)
    clock, family = start_clock(time_limit), {key: settings[key] for key in ("plans", "envy_free")}
    # Before the front, which may take all the time there is.
    seconds_each = min(_SECONDS_FOR_EACH_MARK, _SHARE_FOR_EACH_MARK * clock.remaining)
    optima = {} if plot is None else _optima(instance, family, max(seconds_each, A_MOMENT))
    with solve_progress(instance, "maximin") as progress:
        front = pareto_front(
            instance, progress=progress, time_limit=max(clock.remaining, A_MOMENT), **settings
        )
    document = {
        "format": 2 if instance.has_terms else 1,
        **family,
        "budget": stored(instance.budget),
        "agents": list(instance.agents),
        "complete": front.complete,
        "stopped_by": front.stopped_by,
        "points": [plan.to_dict() for plan in front if as_json],
    }

    def draw(name: str) -> None:
        from awns_opt.views.figures.fronts import plot_pareto

        plot_pareto(front, optima, name)

    deliver(
        lambda: json_text(document) if as_json else terminal.pareto_text(front),
        csv_output(csv, lambda: terminal.pareto_records(front)),
        (plot if front else None, draw),
    )
    if not front.complete and csv is not None:
        complain("warning", f"the {front.stopped_by} came first, so the front in the CSV is incomplete")
    return _ending(bool(front), front.complete, plot)


def _optima(instance: Instance, family: dict[str, Any], seconds_each: float) -> dict[str, Plan]:
    optima: dict[str, Plan] = {}
    for problem in _MARKED_PROBLEMS:
        solution = solve(instance, problem, time_limit=seconds_each, **family)
        if solution.stopped_by is Stop.INTERRUPT:
            raise KeyboardInterrupt
        if solution.plan and solution.ties_broken:
            optima[problem] = solution.plan
        elif solution.status is not Status.INFEASIBLE:
            complain("warning", f"the optimum of {problem} was not proved in time, so the plot leaves it out")
    return optima


def _ending(has_points: bool, complete: bool, plot: str | None) -> Exit:
    if has_points:
        return Exit.RESULT
    if plot is not None:
        complain("warning", f"there are no points, so {plot} was not drawn")
    return Exit.INFEASIBLE if complete else Exit.STOPPED
