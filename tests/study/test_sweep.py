"""The paper's study in whole numbers, against brute force and against the general route."""

import random

import pytest

from awns_opt import Instance, SolverError
from awns_opt.api.sweep import Sweep
from awns_opt.core.problems import Goal
from awns_opt.solvers import Sale
from awns_opt.study import CULTURES, folder, open_study, run_study, worker
from awns_opt.study.settings import Settings
from awns_opt.study.sources import Source, Sources
from tests.support import brute


def columns(rng, count, items, top):
    return [
        tuple(rng.choice([0, *rng.choices(range(top + 1), k=3)]) for _ in range(items)) for _ in range(count)
    ]


@pytest.mark.parametrize("top", [2, 9, 40_000])
def test_every_mode_and_budget_against_brute_force(top):
    infeasible = 0
    for seed in range(25):
        rng = random.Random(seed)
        u1, u2, *terms = columns(rng, 6, rng.randint(1, 6), top)
        modes, budgets = [terms[:2], terms[2:], [(0,) * len(u1), terms[1]]], [0, top // 2, top, 9 * top]
        sweep = Sweep(u1, u2, modes)
        assert sweep.fits
        for problem in ("d", "rho"):
            for (prices, costs), plans in zip(modes, sweep.solve(Goal(problem), budgets), strict=True):
                for budget, plan in zip(budgets, plans, strict=True):
                    rank = brute.best_rank(
                        Instance(u1, u2, prices=prices, costs=costs, budget=budget), problem
                    )
                    assert (plan is None) == (rank is None)
                    infeasible += plan is None
                    if plan:
                        low, high = sorted(plan.sums.welfares)
                        assert high == (low * rank[0] if problem == "rho" else low + 2 * rank[0])
                        assert (low + high, plan.cost) == (2 * rank[1], rank[2])
    assert infeasible


def test_too_many_items_or_too_large_sums_are_left_to_the_general_route():
    def fits(items, value, cost):
        return Sweep((value,) * items, (0,) * items, [((0,) * items, (cost,) * items)]).fits

    assert fits(16, 2**16 - 1, 2**16 - 1)
    assert not any([fits(17, 1, 1), fits(16, 2**16, 1), fits(16, 1, 2**16)])


@pytest.mark.parametrize("fault", [{"d": 1}, {"total": 1}, {"cost": 1}, {"sold": frozenset({0})}])
def test_a_wrong_claim_is_caught(fault, monkeypatch):
    sweep = Sweep((6, 4), (5, 5), [((5, 1), (3, 3))])
    right = Sale(frozenset(), 1, 11, 0)
    wrong = right._replace(**{name: 0 if name == "d" else value for name, value in fault.items()})
    monkeypatch.setattr("awns_opt.api.sweep.best_sales", lambda *_, **__: [[right]])
    assert sweep.solve(Goal("d"), [0])[0][0].cost == 0
    monkeypatch.setattr("awns_opt.api.sweep.best_sales", lambda *_, **__: [[wrong]])
    with pytest.raises(SolverError):
        sweep.solve(Goal("d"), [0])


def both_routes(sources, settings, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(worker, "PairInMode", None)
        swept = worker.run_sources(sources, settings)
    monkeypatch.setattr(worker.SweptPair, "of", lambda *_: None)
    return swept, worker.run_sources(sources, settings)


@pytest.mark.parametrize(
    "options",
    [
        {"items": "13-16", "count": 7},
        {"items": "1-8", "count": 35, "problems": "d,rho", "budgets": "0,0.4,333.34,1000/3,1e30,inf"},
        {"items": "3-6", "count": 14, "modes": "min/min,min/avg", "all_pairs": True},
    ],
)
def test_both_routes_write_the_same_rows(options, monkeypatch):
    settings = Settings.read(generated=True, cultures=CULTURES, **options)
    swept, general = both_routes([*Sources({}, settings).starting_at(0)], settings, monkeypatch)
    assert swept == general


def test_both_routes_give_a_file_the_same_notes(monkeypatch):
    source = Source('a, "b".instance', b"2 4\n\n5 3 0 2\n5 1 1 9\n\n1 1 1 1\n")
    swept, general = both_routes([source], Settings.read(generated=False), monkeypatch)
    assert swept == general
    assert swept[0].notes.count("the totals differ") == 2


def leaves(tree, path=()):
    if not isinstance(tree, dict):
        return {path: tree}
    return {
        where: leaf for name, branch in tree.items() for where, leaf in leaves(branch, (*path, name)).items()
    }


def test_a_summary_does_not_depend_on_how_much_is_read_at_once(tmp_path, monkeypatch):
    files = tmp_path / "files"
    files.mkdir()
    for seed, name in enumerate(["a", "b,c", "d", "e,avg,avg,"]):
        rows = "\n".join(" ".join(map(str, row)) for row in columns(random.Random(seed), 3, 5, 50))
        (files / f"{name}.instance").write_text(f"3 5\n\n{rows}\n\n1 1 1 1 1\n")
    whole = run_study(
        files, out=tmp_path / "out", problems="rho,nash", all_pairs=True, budgets="0,40", jobs=1
    )
    monkeypatch.setattr(folder, "_BYTES_AT_ONCE", 700)
    assert whole.summary["instances"] == 4
    assert leaves(open_study(whole.folder).summary) == pytest.approx(leaves(whole.summary))
    assert list(whole.map_points()) == list(folder.map_points(whole.rows()))
