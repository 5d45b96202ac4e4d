"""`CpSatModel` and `MilpModel` under a few added constraints."""

from functools import partial
from itertools import product
from statistics import median

from awns_opt import Instance
from awns_opt.models import CpSatModel, MilpModel, Model
from benchmarks.harness import (
    Answer,
    Measured,
    Setup,
    draw,
    duration,
    measure,
    require_agreement,
    solving,
    table,
)

_ITEMS = 200


def _constrained(instance: Instance, kind: type[Model], problem: str, plans: str, limit: float) -> Answer:
    model = kind(instance, plans=plans)
    agent, items = instance.agents[0], instance.items
    model.add(model.gets(agent, items[1]) == model.gets(agent, items[2]))
    model.add(model.sold(items[3]) + model.sold(items[4]) <= 1)
    model.add(sum(map(model.sold, items)) <= 20)
    result = model.solve(problem, time_limit=limit)
    return Answer(result.objective, result.ties_broken)


def _cell(runs: list[Measured]) -> str:
    times = [run.seconds for run in runs]
    unproved = sum(not run.result.proved for run in runs)
    return f"{duration(median(times))}, {duration(max(times))}" + (
        f" ({unproved} unproved)" if unproved else ""
    )


def under_constraints(setup: Setup) -> str:
    rows = []
    for generator, plans, problem in product(("points", "house"), ("aw", "any"), ("rho", "nash")):
        instances = [draw(generator, _ITEMS, seed) for seed in setup.seeds]
        work = partial(_constrained, problem=problem, plans=plans, limit=setup.limit)
        by_kind = [
            [measure(partial(work, kind=kind), each) for each in instances]
            for kind in (CpSatModel, MilpModel)
        ]
        for runs in zip(*by_kind, strict=True):
            require_agreement((run.result for run in runs), problem, (generator, plans))
        free = [measure(solving(problem, plans=plans), each) for each in instances]
        rows.append([generator, plans, problem, *map(_cell, (*by_kind, free))])
    return table(
        ["Generator", "Plans", "Problem", "`CpSatModel`", "`MilpModel`", "`solve`, unconstrained"], rows
    )
