"""The two schemes: how they grow with the items and with 1 / epsilon, and how near they come."""

from functools import partial
from itertools import product
from statistics import median

from awns_opt import Instance, compare, solve
from awns_opt.study import FAMILIES
from awns_opt.views.figures.comparison import plot_comparison
from benchmarks.harness import DOCS, Setup, draw, duration, measure, table

GENERATORS = ("points", "house", "no-revenue")
_PATIENCE = 20
_COMPARED_GENERATORS, _COMPARED_ITEMS, _COMPARED_EACH = FAMILIES[:5], 12, 20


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
    part, cut = partial(_part, setup, method="fptas"), ("cut",)
    return "\n\n".join(
        [
            part("By items, at epsilon 0.1", ("cut", "aw"), [5, 10, 15, 20, 50, 200, 1000], ["0.1"]),
            part("By epsilon, on 15 items", cut, [15], ["1", "0.5", "0.1", "0.01", "0.001"]),
            part("By epsilon, on 200 items", cut, [200], ["1", "0.1", "0.01", "0.001"]),
            part("By items with `prune=False`, at epsilon 1", cut, [15, 20, 25, 30], ["1"], prune=False),
        ]
    )


def growth_of_the_papers(setup: Setup) -> str:
    part = partial(_part, setup, plans=("any",), method="fptas-paper")
    return "\n\n".join(
        [
            part("By items, at epsilon 0.1", sizes=[5, 10, 12, 15, 18], epsilons=["0.1"]),
            part("By epsilon, on 15 items", sizes=[15], epsilons=["10", "1", "0.1", "0.01", "0.001"]),
        ]
    )


def ratios(setup: Setup) -> str:
    instances = [
        draw(generator, _COMPARED_ITEMS, seed)
        for generator in _COMPARED_GENERATORS
        for seed in range(_COMPARED_EACH)
    ]
    comparison = compare(instances, ["0.01", "0.1", "0.5", "1"], method=["fptas", "fptas-paper"])
    if comparison.violations or not all(row.certified for row in comparison.rows):
        raise SystemExit("a guarantee was violated, or an optimum was not certified")
    if setup.publish:
        plot_comparison(comparison, DOCS / "img" / "fptas_ratio.png")
    lines = {(line.method, line.epsilon, line.plans): line for line in comparison.summary}
    rows = []
    for method, epsilon in sorted({key[:2] for key in lines}):
        families = [lines[method, epsilon, plans] for plans in ("cut", "aw", "any")]
        cells = (f"{float(line.worst_ratio):.4f}, {line.share_exact:.0%}" for line in families)
        rows.append([f"`{method}`", f"{float(epsilon):g}", *cells, f"{families[0].share_aw_derived:.0%}"])
    header = ["Method", "Epsilon", "Over `cut`", "Over `aw`", "Over `any`", "Plans that the procedure makes"]
    return table(header, rows)
