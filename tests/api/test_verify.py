import json

import pytest

from awns_opt import InputError, Instance, SolverError, evaluate, solve, verify
from tests.support.cases import DATA, EXAMPLES, draw, estate, goals


def test_honest_solutions_pass():
    instance = draw("points", 6, 0)
    for problem, options in goals(instance, 0):
        assert verify(instance, json.loads(json.dumps(solve(instance, problem, **options).to_dict())))
    assert verify(instance, solve(instance, method="fptas"))
    assert verify(draw("house", 300, 0), solve(draw("house", 300, 0), time_limit=1e-9))


def test_a_solution_stored_in_format_1_still_verifies(awns):
    code, out, _ = awns("verify", DATA / "instance_format_1.json", DATA / "solution_format_1.json")
    assert (code, out[:17]) == (0, "Verified: optimal")


@pytest.mark.parametrize(
    "field", [key for key in evaluate(estate()).to_dict() if key not in ("sold", "bundles")]
)
def test_every_changed_figure_is_named(field):
    saved = solve(estate()).to_dict()
    old = saved["plan"][field]
    saved["plan"][field] = (
        not old if isinstance(old, bool) else ["7", old[1]] if isinstance(old, list) else "7"
    )
    (difference,) = verify(estate(), saved).differences
    assert f"the plan's {field} is saved as" in difference


def worse():
    return {
        "plan": evaluate(estate()).to_dict(),
        "value": "28/25",
        "value_float": 1.12,
        "bound": "28/25",
        "ties_broken": False,
    }


@pytest.mark.parametrize(
    ("change", "difference"),
    [
        ({"value": "2"}, "the value is saved as '2', but is 1"),
        ({"value": "1e999999999"}, "the value is saved as"),
        ({"value_float": 1.5}, "value_float"),
        ({"bound": "1/2"}, "the bound is saved as"),
        ({"bound": None}, "does not go with the status"),
        (worse(), "the plan is not optimal: selling ['watch'] has rho 1"),
        (worse() | {"status": "feasible"}, "the bound 1.12 is false"),
        (worse() | {"status": "approximate", "bound": "1", "epsilon": "1/10"}, "within a factor 1.1"),
        ({"status": "feasible"}, "ties_broken is saved as True"),
        ({"ties_broken": "true"}, "ties_broken is saved as 'true'"),
        ({"status": "feasible", "ties_broken": False, "certificate": {"confirmed": True}}, "claims nothing"),
        ({"status": "infeasible"}, "but there is a plan"),
        (
            {
                "status": "infeasible",
                "plan": None,
                "value": None,
                "value_float": None,
                "bound": None,
                "ties_broken": False,
            },
            "not infeasible",
        ),
        ({"budget": "0"}, "for the budget 0, but the instance has 1"),
        ({"plan": {"sold": ["clock"], "bundles": [[], []]}}, "no item 'clock'"),
        ({"plan": evaluate(estate(), ["watch", "bag"]).to_dict()}, "over the budget"),
        (
            {"plan": solve(estate(), "nash", plans="any").plan.to_dict() | {"bundles": 3}},
            "must have the lists",
        ),
    ],
)
def test_false_claims(change, difference):
    verdict = verify(estate(), solve(estate()).to_dict() | change)
    assert not verdict.ok
    assert difference in str(verdict)


def test_unbroken_ties_may_not_be_called_broken():
    instance = estate(None)
    saved = solve(instance).to_dict() | {"plan": evaluate(instance, instance.items).to_dict()}
    assert "ties are not broken" in str(verify(instance, saved))
    assert verify(instance, saved | {"ties_broken": False})


def test_another_instance_is_named_even_if_the_plan_fits():
    other = Instance(**estate().to_dict() | {"prices": [50, 5, 5, 5, 5, 4]})
    assert "prices['bag'] was 5 and is now 4" in str(verify(other, solve(estate())))


def test_a_solver_that_rules_out_a_valid_plan_is_a_fault(monkeypatch):
    solution = solve(estate())
    monkeypatch.setattr("awns_opt.solvers.enumeration.picks._picks", lambda *_: [])
    with pytest.raises(SolverError, match="rules out the saved plan"):
        verify(estate(), solution)


def test_running_out_of_time_is_not_a_pass():
    instance = draw("house", 300, 0)
    assert "time limit" in str(verify(instance, solve(instance), time_limit=1e-9))


@pytest.mark.parametrize("change", [{"format": 3}, {"status": "great"}, {"problem": []}, {"budget": {}}])
def test_what_is_no_solution_is_bad_input(change):
    with pytest.raises(InputError):
        verify(estate(), solve(estate()).to_dict() | change)


def test_the_command_reads_the_file_as_the_solve_did(awns, tmp_path):
    file, saved = EXAMPLES / "three_heirs.instance", tmp_path / "solution.json"
    saved.write_text(awns("solve", file, "--agents", "1,3", "--price", "avg", "--budget", "1", "--json")[1])
    assert awns("verify", file, saved)[0] == 0
    code, out, _ = awns("verify", file, saved, "--agents", "1,2", "--json")
    assert (code, json.loads(out)["ok"]) == (1, False)
    assert awns("verify", file, EXAMPLES / "partition.json")[0] == 2
