"""A function of one's own in `compare`."""

import dataclasses
import json
import shutil
from fractions import Fraction
from functools import cache, partial

import pytest

from awns_opt import InputError, InputWarning, Instance, compare, evaluate, solve
from awns_opt.api.own_method import fingerprint
from tests.support import brute
from tests.support.cases import EXAMPLES, draw, estate, with_terms


def sell(instance, count=1):
    affordable = (
        item for item, cost in zip(instance.items, instance.costs, strict=True) if cost <= instance.budget
    )
    return list(affordable)[:count]


@pytest.mark.parametrize("seed", range(4))
def test_it_is_judged_against_each_family(seed):
    instance = draw("points", 6, seed)
    rows = compare(instance, [0.1, 1], method=[sell, "fptas"]).rows
    own = [row for row in rows if row.method == "sell"]
    rho = brute.outcome(instance, brute.procedure(instance, {instance.items.index(sell(instance)[0])})).rho
    assert [(row.plans, row.epsilon, row.fptas_status) for row in own] == [
        (plans, None, "feasible") for plans in ("cut", "aw", "any")
    ]
    for row in own:
        assert (row.ratio, row.violation) == (
            rho / brute.best_rank(instance, "rho", plans=row.plans)[0],
            False,
        )
    assert len(rows) - len(own) == 6


def test_it_may_have_any_terms():
    comparison = compare(with_terms("points", 5, 1), method=lambda instance: solve(instance).plan)
    assert (comparison.rows[1].method, comparison.rows[1].ratio) == ("<lambda>", 1)
    assert json.loads(json.dumps(comparison.to_dict()))["summary"][1]["epsilon"] is None


def test_only_the_fates_are_taken_from_its_plan():
    def boastful(instance):
        return dataclasses.replace(evaluate(instance.replace(u1=[1] * 6)), rho=Fraction(1))

    plan = evaluate(estate().replace(u1=[1] * 6))
    expected = evaluate(estate(), bundles=plan.bundles).rho
    assert compare(estate(), method=boastful).rows[0].fptas_value == expected > 1


def late_failure(instance):
    yield "watch"
    raise KeyError("late")


@pytest.mark.parametrize(
    ("function", "note"),
    [
        (lambda instance: 1 / 0, "it raised ZeroDivisionError: division by zero"),
        (lambda instance: exit(3), "it raised SystemExit: 3"),
        (late_failure, "it raised KeyError: 'late'"),
        (lambda instance: None, "it returned None, which is neither"),
        (lambda instance: {"watch": False}, "it returned {'watch': False}, which is neither"),
        (lambda instance: ["wach"], "its answer is no plan: there is no item 'wach'"),
        (lambda instance: [0], "its answer is no plan"),
        (partial(sell, count=2), "its plan is not feasible: it is over the budget"),
    ],
)
def test_a_failure_is_a_note(function, note):
    rows = compare([estate(), estate()], method=[function, "fptas"]).rows
    failed = [row for row in rows if row.method != "fptas"]
    assert len(failed) == 6 and all(row.note.startswith(note) for row in failed)
    assert {(row.fptas_status, row.ratio, row.violation) for row in failed} == {("unknown", None, False)}


def test_ctrl_c_in_it_ends_the_comparison():
    def interrupted(instance):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        compare(estate(), method=interrupted)


def test_a_plan_that_beats_our_optimum_is_a_violation(monkeypatch):
    worse = solve(estate(0), certify=True)
    monkeypatch.setattr("awns_opt.api.compare.certified_optimum", lambda *_: worse)
    assert compare(estate(), method=lambda instance: "watch").violations == 3


class Seller:
    def __init__(self, count):
        self.count = count

    def first(self, instance):
        return instance.items[: self.count]

    def last(self, instance):
        return instance.items[-self.count :]

    __call__ = first


def test_a_fingerprint_tells_versions_of_a_method_apart():
    def versions():
        defaults = [lambda instance, count=count: [] for count in (1, 2)]
        methods = [Seller(1).first, Seller(2).first, Seller(1).last, Seller(3), Seller(4)]
        wrapped = [cache(sell), cache(late_failure), partial(sell, count=[1]), partial(sell, count=[2])]
        return [*map(fingerprint, [*defaults, *methods, *wrapped])]

    assert versions() == versions() and len(set(versions())) == len(versions())


def test_names_must_tell_the_methods_apart():
    def fptas(instance):
        return []

    for methods in ([sell, partial(sell, count=2)], [fptas]):
        with pytest.raises(InputError, match="two methods have the name"):
            compare(estate(), method=methods)


@pytest.mark.parametrize("instance", [Instance([6, 4], [5, 5]), estate(0)])
def test_a_warning_if_nothing_is_for_sale(instance):
    with pytest.warns(InputWarning, match="nothing is for sale within the budget in 'instance 2', so"):
        compare([estate(), instance])


def test_the_command_takes_a_folder(awns, tmp_path):
    (tmp_path / "more").mkdir()
    assert "has no file whose name ends in" in awns("compare", tmp_path)[2]
    for name in ("a.csv", "more/b.csv", ".hidden.csv", "notes.md"):
        shutil.copy(EXAMPLES / "estate.csv", tmp_path / name)
    code, out, said = awns("compare", tmp_path, "--json")
    names = {row["instance"] for row in json.loads(out)["rows"]}
    assert (code, said, names) == (0, "", {str(tmp_path / "a.csv"), str(tmp_path / "more" / "b.csv")})
    assert awns("compare", tmp_path, "--csv", tmp_path / "a.csv")[0] == 2
