"""What a proof costs beside the solve, and which hard instances get one."""

import json
import tempfile
import time
from functools import partial
from itertools import product
from pathlib import Path
from statistics import median

from awns_opt import Instance, solve, write_instance
from awns_opt.core.problems import PROBLEMS
from awns_opt.proofs import checker
from awns_opt.proofs.writing import write_proof
from awns_opt.solvers import Clock
from awns_opt.study.generators.knapsacks import CLASSES
from benchmarks.harness import Setup, cap_for, draw, duration, measure, table, wall_time
from benchmarks.knapsacks import SIZES

_ITEMS = 10_000
_SUBSET_SUMS = (16, 20, 24)


def _solve_and_write(instance: Instance, problem: str, cap: dict) -> tuple[float, float, dict]:
    """The least time of three to solve, the least to write the proof, and the proof."""
    solving = []
    writing = []
    for _ in range(3):
        fresh = Instance(**instance.to_dict())
        start = time.perf_counter()
        solution = solve(fresh, problem, **cap)
        solved = time.perf_counter()
        proof = write_proof(solution, [], Clock(), checker.MOST_WORK)
        writing.append(time.perf_counter() - solved)
        solving.append(solved - start)
    return min(solving), min(writing), proof


def cost_of_a_proof(setup: Setup) -> str:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path, house = Path(folder, "proof.json"), Path(folder, "house.json")
        for generator, problem in product(("points", "house"), PROBLEMS):
            runs = []
            for instance in (draw(generator, _ITEMS, seed) for seed in setup.seeds):
                work = partial(_solve_and_write, problem=problem, cap=cap_for(instance, problem))
                solving, writing, proof = measure(work, instance).result
                path.write_text(json.dumps(proof))
                checking = wall_time("-I", "-S", checker.__file__, path)
                share = len(json.dumps(proof["steps"])) / len(json.dumps(proof["instance"]))
                runs.append((solving, writing, checking, writing / solving, share))
            *times, ratios, shares = zip(*runs, strict=True)
            spread = f"{median(ratios):.1f}, {max(ratios):.1f}"
            rows.append(
                [
                    generator,
                    problem,
                    *(duration(median(each)) for each in times),
                    spread,
                    f"{max(shares):.1%}",
                ]
            )
        write_instance(draw("house", _ITEMS, 1), house)
        plain, proving = (
            min(wall_time("-m", "awns_opt", "solve", house, "--json", *flags) for _ in range(5))
            for flags in ((), ("--proof", path))
        )
    header = [
        "Generator",
        "Problem",
        "Solve",
        "Write",
        "Check",
        "Write / solve: median, worst",
        "Steps / instance, worst",
    ]
    return (
        f"{table(header, rows)}\n\nOn `house` with seed 1, `awns solve --json` takes {duration(plain)}. With "
        f"`--proof`, which writes and checks, it takes {proving / plain:.1f} times as long."
    )


def _proved(generator: str, items: int, setup: Setup) -> str:
    def has_proof(instance: Instance) -> bool:
        return solve(instance, "d", prove=True).proof is not None

    runs = [measure(has_proof, draw(generator, items, seed)) for seed in setup.seeds]
    return f"{sum(run.result for run in runs)} of {len(runs)}, {duration(max(run.seconds for run in runs))}"


def hard_proofs(setup: Setup) -> str:
    return "\n\n".join(
        table(
            ["Class", *(f"{items:,} items" for items in sizes)],
            [[name, *(_proved(name, items, setup) for items in sizes)] for name in names],
        )
        for names, sizes in ((CLASSES, SIZES), (["no-revenue"], _SUBSET_SUMS))
    )
