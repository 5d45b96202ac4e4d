"""How large the numbers may be before HiGHS, taken at its word, gives a wrong answer."""

import random
from collections import Counter
from itertools import product

from awns_opt import Instance, SolverError, solve
from awns_opt.core.problems import PROBLEMS
from awns_opt.solvers import dispatch
from awns_opt.solvers.milp import backend, solver
from benchmarks.harness import Setup, measure, table

SPANS = (10**5, 2 * 10**6, 10**7, 10**8, 10**9)
_INSTANCES_PER_SEED = 12


def _instance(span: int, seed: int) -> Instance:
    """Random values, or near-equal ones, where a single step decides and a tolerance does the most harm."""
    rng = random.Random(f"{span} {seed}")
    items = rng.randint(2, 8)
    top = span // items
    spread = (top, top // 10, 2, 2)[seed % 4]
    u1, u2 = ([top - rng.randint(0, spread) for _ in range(items)] for _ in range(2))
    prices = [rng.randint(0, 2 if seed % 4 == 3 else rng.choice([0, 3, top])) for _ in range(items)]
    costs = [top - rng.randint(0, spread) for _ in range(items)]
    return Instance(
        u1,
        u2,
        prices=prices,
        costs=costs,
        budget=sum(rng.sample(costs, rng.randint(1, items))) - rng.randint(0, 1),
    )


def _verdicts(instance: Instance) -> Counter[str]:
    solver.TRUSTED_STEPS = 10**9
    dispatch.start_greedily = lambda search_state: None
    verdicts: Counter[str] = Counter()
    # Once as shipped, and once with no presolve, which leaves HiGHS all the work.
    for enough, problem, envy_free in product((backend.ENOUGH, 100), PROBLEMS, (False, True)):
        backend.ENOUGH = enough
        options = {"envy_free": envy_free}
        if problem.endswith("-c"):
            options[f"max_{problem[:-2]}"] = solve(instance, problem[:-2], method="enumerate").value or 1 * (
                problem == "rho-c"
            )
        try:
            answer = solve(instance, problem, method="milp", time_limit=5, **options)
        except SolverError:
            verdicts["failed"] += 1
            continue
        truth = solve(instance, problem, method="enumerate", **options)
        verdicts["failed" if answer.stopped_by else "right" if answer.rank == truth.rank else "wrong"] += 1
    return verdicts


def milp_range(setup: Setup) -> str:
    rows = []
    for span in SPANS:
        seeds = range(_INSTANCES_PER_SEED * len(setup.seeds))
        verdicts = sum((measure(_verdicts, _instance(span, seed)).result for seed in seeds), Counter())
        if verdicts["wrong"] and span <= solver.TRUSTED_STEPS:
            raise SystemExit(f"HiGHS was wrong within the trusted range, at {span:,} steps: {verdicts}")
        rows.append([f"{span:,}", verdicts.total(), verdicts["wrong"], verdicts["failed"]])
    return table(["Steps", "Solves", "Wrong rank", "Error or over 5 s"], rows)
