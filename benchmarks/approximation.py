"""The two schemes: how they grow with the items and with 1 / epsilon, and how near they come."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import product
from statistics import median

from awns_opt import Comparison, Instance, compare, solve
from awns_opt.core.problems import APPROXIMATED_PROBLEMS
from awns_opt.study import FAMILIES
from awns_opt.views.figures.comparison import plot_comparison
from benchmarks.harness import DOCS, Setup, draw, duration, measure, table

GENERATORS = ("points", "house", "no-revenue")
_PATIENCE = 20
_COMPARED_GENERATORS = FAMILIES[:5]
_SMALL_ITEMS, _SMALL_EACH = 12, 20
_LONGER_ITEMS, _LONGER_EACH = 16, 5
_FAMILIES = ("cut", "aw", "any")


def _run(instance: Instance, **options: object) -> tuple[bool, int]:
    solution = solve(instance, time_limit=_PATIENCE, **options)
    return solution.stopped_by is None, solution.approximation.table_size


def _cell(setup: Setup, generator: str, items: int, **options: object) -> tuple[str, float]:
    runs = [measure(partial(_run, **options), draw(generator, items, seed)) for seed in setup.seeds]
    unsolved = sum(not run.result[0] for run in runs)
    text = f"{duration(median(run.seconds for run in runs))}, {median(run.result[1] for run in runs):,.0f}"
    return text + f" ({unsolved})" * bool(unsolved), max(run.megabytes for run in runs)


def _part(
    setup: Setup, title: str, plans: tuple[str, ...], sizes: list[int], epsilons: list[str], **options: object
) -> str:
    """One of `sizes` and `epsilons` has several entries, which are the columns."""
    rows = []
    for generator, searched in product(GENERATORS, plans):
        cells, peaks = zip(
            *(
                _cell(setup, generator, items, plans=searched, epsilon=epsilon, **options)
                for items, epsilon in product(sizes, epsilons)
            ),
            strict=True,
        )
        rows.append([generator, searched, *cells, f"{max(peaks):.0f} MB"])
    columns = epsilons if len(sizes) == 1 else [f"{items} items" for items in sizes]
    return f"{title}:\n\n{table(['Generator', 'Plans', *columns, 'Peak memory'], rows)}"


def growth(setup: Setup) -> str:
    part, cut, both = partial(_part, setup, method="fptas"), ("cut",), ("cut", "any")
    parts = [
        part("`rho` by items, at epsilon 0.1", ("cut", "aw"), [5, 10, 15, 20, 50, 200, 1000], ["0.1"]),
        part("`rho` by epsilon, on 15 items", cut, [15], ["1", "0.5", "0.1", "0.01", "0.001"]),
        part("`rho` by epsilon, on 200 items", cut, [200], ["1", "0.1", "0.01", "0.001"]),
        part("`rho` by items with `prune=False`, at epsilon 1", cut, [15, 20, 25, 30], ["1"], prune=False),
    ]
    for problem in ("nash", "maximin"):
        own = partial(part, problem=problem)
        unpruned = partial(own, prune=False)
        parts += [
            own(f"`{problem}` by items, at epsilon 0.1", both, [12, 20, 200, 1000], ["0.1"]),
            unpruned(
                f"`{problem}` by items with `prune=False`, at epsilon 0.1", both, [10, 15, 20, 25], ["0.1"]
            ),
        ]
    title = "`nash` by epsilon with `prune=False`, on 20 items"
    parts.append(part(title, ("any",), [20], ["1", "0.5", "0.1", "0.05"], problem="nash", prune=False))
    return "\n\n".join(parts)


def growth_of_the_papers(setup: Setup) -> str:
    part = partial(_part, setup, plans=("any",), method="fptas-paper")
    return "\n\n".join(
        [
            part("By items, at epsilon 0.1", sizes=[5, 10, 12, 15, 18], epsilons=["0.1"]),
            part("By epsilon, on 15 items", sizes=[15], epsilons=["10", "1", "0.1", "0.01", "0.001"]),
        ]
    )


def ratios(setup: Setup) -> str:
    small, rows = _instances(_SMALL_ITEMS, _SMALL_EACH), []
    for problem in APPROXIMATED_PROBLEMS:
        methods = ["fptas", "fptas-paper"] if problem == "rho" else ["fptas"]
        comparison = compare(small, ["0.01", "0.1", "1"], method=methods, problem=problem)
        if setup.publish and problem == "rho":
            plot_comparison(comparison, DOCS / "img" / "fptas_ratio.png")
        rows += [[f"`{problem}`", f"`{method}`", *cells] for method, *cells in _ratio_rows(comparison)]

    longer, longer_rows = _instances(_LONGER_ITEMS, _LONGER_EACH), []
    for problem, prune in product(APPROXIMATED_PROBLEMS, (True, False)):
        comparison = compare(longer, "0.5", problem=problem, plans=_FAMILIES, prune=prune)
        longer_rows += [[f"`{problem}`", f"`{prune}`", *cells] for _, *cells in _ratio_rows(comparison)]

    columns = ["Epsilon", *(f"Over `{plans}`" for plans in _FAMILIES)]
    return "\n\n".join(
        [
            f"{len(small)} instances of {_SMALL_ITEMS} items, which are never pruned:",
            table(["Problem", "Method", *columns], rows),
            f"Our variant on {len(longer)} instances of {_LONGER_ITEMS} items:",
            table(["Problem", "`prune`", *columns], longer_rows),
        ]
    )


def _instances(items: int, each: int) -> list[Instance]:
    return [draw(generator, items, seed) for generator in _COMPARED_GENERATORS for seed in range(each)]


def _ratio_rows(comparison: Comparison) -> Iterator[list[str]]:
    """The method, epsilon and a cell for each family. A run with no plan, where there is one, is counted."""
    if comparison.violations or not all(row.certified for row in comparison.rows):
        raise SystemExit("a guarantee was violated, or an optimum was not certified")
    lines = {(line.method, line.epsilon, line.plans): line for line in comparison.summary}
    missed = Counter(
        (row.method, row.epsilon, row.plans) for row in comparison.rows if row.optimum and not row.ratio
    )
    for method, epsilon in sorted({key[:2] for key in lines}):
        cells = []
        for key in ((method, epsilon, plans) for plans in _FAMILIES):
            cell = f"{float(lines[key].worst_ratio):.4f}, {lines[key].share_exact:.0%}"
            cells.append(cell + f" ({missed[key]} with no plan)" * bool(missed[key]))
        yield [method, f"{float(epsilon):g}", *cells]
