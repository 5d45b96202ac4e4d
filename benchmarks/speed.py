"""Every method and both baselines on the same instances."""

from collections import defaultdict
from functools import partial
from itertools import product
from statistics import geometric_mean, median

import click

from awns_opt.api.translation import integer_problem_of
from awns_opt.core.problems import PROBLEMS, Goal
from awns_opt.solvers.enumeration import work_is_within
from awns_opt.views.figures.canvas import COLOURS, MARKERS, canvas, save
from benchmarks.baselines import plain_model, python_loop
from benchmarks.harness import (
    DOCS,
    Answer,
    Measured,
    Setup,
    cap_for,
    draw,
    duration,
    measure,
    require_agreement,
    solving,
    table,
)

SIZES = {
    "points": (10, 15, 40, 200, 1000),
    "house": (10, 15, 40, 200, 1000),
    "no-revenue": (15, 22),
    "ties": (15, 40),
    "partition": (15, 40),
}
TARGETED = ("points", "house")
PLAIN, LOOP, TIES = "plain model", "Python loop", "auto with ties"
COLUMNS = (PLAIN, LOOP, "auto", TIES, "enumerate", "knapsack", "cpsat", "milp", "fptas")
Case = tuple[str, int, str, int]
Results = dict[Case, dict[str, Measured]]


def compare_methods(setup: Setup) -> str:
    results: Results = {}
    for generator, sizes in SIZES.items():
        for items, problem, seed in product(sizes, PROBLEMS, setup.seeds):
            case = generator, items, problem, seed
            results[case] = _run_case(case, setup.limit)
            click.echo(
                f"{case} " + " ".join(f"{name}={m.seconds:.4f}" for name, m in results[case].items()),
                err=True,
            )
    if setup.publish:
        _plot(results)
    return "\n\n".join([_times(results), _targets(results, setup)])


def _run_case(case: Case, limit: float) -> dict[str, Measured]:
    generator, items, problem, seed = case
    instance = draw(generator, items, seed)
    cap = cap_for(instance, problem)
    works = {PLAIN: partial(plain_model, problem=problem, limit=limit, **cap)}
    if items <= 15:
        works[LOOP] = partial(python_loop, problem=problem, **cap)
    works[TIES] = solving(problem, time_limit=limit, **cap)
    methods = ["auto", "knapsack", "cpsat", "milp"]
    methods += ["enumerate"] * work_is_within(integer_problem_of(instance, Goal(problem)), 10**8) + [
        "fptas"
    ] * (problem == "rho")
    for method in methods:
        works[method] = solving(problem, method=method, tie_break=False, time_limit=limit, **cap)
    measured = {name: measure(work, instance) for name, work in works.items()}
    answers = [Answer(m.result.value, False) if name == "fptas" else m.result for name, m in measured.items()]
    require_agreement(answers, problem, case)
    return measured


def _grouped(results: Results) -> dict[tuple[str, int], dict[str, list[Measured]]]:
    groups: dict[tuple[str, int], dict[str, list[Measured]]] = defaultdict(lambda: defaultdict(list))
    for (generator, items, *_), measured in results.items():
        for name, each in measured.items():
            groups[generator, items][name].append(each)
    return groups


def _mean_seconds(runs: list[Measured]) -> float:
    return geometric_mean(run.seconds for run in runs)


def _times(results: Results) -> str:
    def cell(runs: list[Measured]) -> str:
        unsolved = sum(not run.result.proved for run in runs)
        return duration(_mean_seconds(runs)) + f" ({unsolved})" * bool(unsolved) if runs else "-"

    rows = [
        [
            *key,
            *(cell(runs[name]) for name in COLUMNS),
            f"{_mean_seconds(runs[PLAIN]) / _mean_seconds(runs['auto']):.0f}",
        ]
        for key, runs in _grouped(results).items()
    ]
    peaks = (max(each[name].megabytes for each in results.values() if name in each) for name in COLUMNS)
    rows.append(["peak memory", "", *(f"{peak:.0f} MB" for peak in peaks), ""])
    return table(["Generator", "Items", *COLUMNS, "plain / auto"], rows)


def _targets(results: Results, setup: Setup) -> str:
    cases = {case: measured for case, measured in results.items() if case[0] in TARGETED}
    rows = []
    for label, problems in [*((problem, [problem]) for problem in PROBLEMS), ("**all six**", PROBLEMS)]:
        chosen = [measured for case, measured in cases.items() if case[2] in problems]
        gains = [each[PLAIN].seconds / each["auto"].seconds for each in chosen]
        ties = [each[TIES].seconds / each["auto"].seconds for each in chosen]
        unsolved = (sum(not each[name].result.proved for each in chosen) for name in (PLAIN, "auto", TIES))
        rows.append(
            [
                label,
                len(chosen),
                f"{geometric_mean(gains):.0f}",
                f"{min(gains):.1f}",
                f"{median(ties):.1f}",
                " / ".join(map(str, unsolved)),
            ]
        )
    header = [
        "Problem",
        "Cases",
        "plain / auto, geometric mean",
        "plain / auto, least",
        "with ties / without, median",
        "Unsolved: plain / auto / with ties",
    ]
    title = f"On `points` and `house`, with {len(setup.seeds)} seeds and {setup.limit:g} s for each solve:"
    return f"{title}\n\n{table(header, rows)}"


def _plot(results: Results) -> None:
    groups = _grouped(results)
    with canvas(8.4, 3.9) as figure:
        for axes, generator in zip(figure.subplots(1, 2, sharey=True), TARGETED, strict=True):
            for style, name in enumerate(("auto", TIES, "cpsat", "milp", PLAIN)):
                times = [_mean_seconds(groups[generator, items][name]) for items in SIZES[generator]]
                axes.loglog(SIZES[generator], times, marker=MARKERS[style], color=COLOURS[style], label=name)
            axes.set(title=generator, xlabel="items")
            axes.set_xticks(SIZES[generator], map(str, SIZES[generator]))
            axes.yaxis.set_major_formatter("{x:g} s")
            axes.minorticks_off()
        figure.suptitle("Time to a proved optimum, geometric mean over the six problems")
        figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=5)
        save(figure, DOCS / "img" / "speed.png")
