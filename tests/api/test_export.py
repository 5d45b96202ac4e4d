"""Exported models, read by solvers that did not write them."""

import json
import random
import re
import subprocess
import sys
from fractions import Fraction

import highspy
import pytest
from ortools.linear_solver.python import model_builder
from ortools.sat.python import cp_model

from awns_opt import InputError, Instance, export_model, solve
from awns_opt.api.export import COMMENT_MARKS
from tests.support import brute
from tests.support.cases import PROBLEMS, ROOT, TERMS, draw, estate, goals, known, with_terms
from tests.support.outputs import stated_factor

SUFFIXES = (".lp", ".mps", ".pbtxt")


def optimum(path):
    """None if the model is infeasible."""
    if path.suffix == ".lp":
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("mip_rel_gap", 0)
        assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
        highs.run()
        return {"kOptimal": highs.getObjectiveValue(), "kInfeasible": None}[highs.getModelStatus().name]
    if path.suffix == ".mps":
        model, solver = model_builder.Model(), model_builder.Solver("scip")
        assert model.import_from_mps_file(str(path))
        solver.set_solver_specific_parameters("limits/gap = 0")
        status = solver.solve(model).name
    else:
        model, solver = cp_model.CpModel(), cp_model.CpSolver()
        assert model.proto.parse_text_format(path.read_text())
        solver.parameters.num_workers = 1
        status = solver.solve(model).name
    assert status in ("OPTIMAL", "INFEASIBLE")
    return solver.objective_value if status == "OPTIMAL" else None


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("kind", ["points", "ties", "repeats"])
def test_the_same_optimum(kind, suffix, tmp_path):
    instance, path = draw(kind, 6, 1), tmp_path / f"model{suffix}"
    for problem, options in goals(instance, 2):
        export_model(instance, path, problem, **options)
        rank = brute.best_rank(instance, problem, **options)
        sign = -1 if suffix == ".mps" and problem in ("nash", "maximin") else 1
        assert optimum(path) == (rank and pytest.approx(0 if problem == "rho" else sign * rank[0], abs=0.01))


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("seed", range(4))
def test_the_same_optimum_with_terms(seed, suffix, tmp_path):
    terms = [("entitlements", "debts", "cash"), ("money_rates", "assigned", "can_pay"), TERMS[:3], None][seed]
    instance, path = with_terms("repeats", 5, seed, terms), tmp_path / f"model{suffix}"
    for problem, options in goals(instance, 2, ("aw", "any")):
        export_model(instance, path, problem, **options)
        rank, found = brute.best_rank(instance, problem, **options), optimum(path)
        found = found and found * stated_factor(path)
        assert found == (rank and pytest.approx(0 if problem == "rho" else rank[0], rel=1e-6, abs=0.01))


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_the_rho_step_answers_whether_a_plan_is_better(suffix, tmp_path):
    path = tmp_path / f"model{suffix}"
    for ratio, sign in (("1.2", -1), ("28/25", 0), ("1.1", 1)):
        export_model(estate(0), path, ratio=ratio)
        value = round(optimum(path), 4)
        assert (value > 0) - (value < 0) == sign
        assert f"r = {Fraction(ratio)}?" in " ".join(path.read_text().split()).replace("\\ ", "").replace(
            "* ", ""
        )


def test_objectives_are_in_the_users_units_or_say_how_to_get_there(tmp_path):
    path = tmp_path / "model.lp"
    export_model(Instance([5.6, 4.4], [5, 5]), path, "d")
    assert optimum(path) == pytest.approx(0.6)
    export_model(known("thirds").with_budget(0), path, "d")
    assert "Multiply the objective by 1/420" in path.read_text()
    assert optimum(path) / 420 == pytest.approx(solve(known("thirds").with_budget(0), "d").value)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_names_stand_in_the_comment_and_cannot_reach_the_model(suffix, tmp_path):
    names = ["End\nENDATA", "a+b<=3", "*\\", "}", "é\u2028", "Subject To " * 40]
    hostile = Instance(**estate().to_dict() | {"items": names})
    bodies = []
    for instance in (estate(), hostile):
        export_model(instance, path := tmp_path / f"model{suffix}", "d")
        lines = path.read_text(encoding="ascii").splitlines()
        bodies.append([line for line in lines if not line.startswith(f"{COMMENT_MARKS[suffix]} ")])
        assert f"{COMMENT_MARKS[suffix]}   1: {json.dumps(instance.items[0])}" in lines
        assert optimum(path) == pytest.approx(0)
    assert bodies[0] == bodies[1]


def with_variables_fixed(path, values):
    """The value of every variable, by its name, once these are fixed. It is None if nothing is feasible."""
    if path.suffix == ".pbtxt":
        model, solver = cp_model.CpModel(), cp_model.CpSolver()
        model.proto.parse_text_format(path.read_text())
        names = [variable.name for variable in model.proto.variables]
        for name, value in values.items():
            model.add(model.get_int_var_from_proto_index(names.index(name)) == value)
        solver.parameters.num_workers = 1
        solved = solver.solve(model) == cp_model.OPTIMAL
        return dict(zip(names, solver.response_proto.solution, strict=True)) if solved else None
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    names = highs.getLp().col_names_
    for name, value in values.items():
        highs.addRow(value, value, 1, [names.index(name)], [1])
    highs.run()
    solved = highs.getModelStatus().name == "kOptimal"
    return dict(zip(names, highs.getSolution().col_value, strict=True)) if solved else None


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("seed", range(4))
def test_the_comment_is_enough_to_change_the_model(seed, suffix, tmp_path):
    instance, path = with_terms("repeats", 4, seed, TERMS if seed % 2 else None), tmp_path / f"model{suffix}"
    plans, rng = ("aw", "any")[seed // 2], random.Random(seed)
    export_model(instance, path, "d", plans=plans)
    text = path.read_text()
    units = {name: Fraction(unit) for name, unit in re.findall(r"(\w+), unit ([\d/]+):", text)}
    debts = {int(label) for label in re.findall(r"(\d+): .*, a debt", text)}
    feasible = {each.owners: each for each in brute.feasible(instance, plans)}
    assert feasible
    for owners in [
        *rng.choices(sorted(feasible), k=4),
        *(tuple(rng.choices(range(3), k=4)) for _ in range(4)),
    ]:
        fates = {
            f"{name}_{label}": int(fate == (3 - owner if owner and label in debts else owner))
            for label, owner in enumerate(owners, 1)
            for fate, name in enumerate(("sold", "first", "second"))
        }
        values = with_variables_fixed(path, fates)
        assert (values is not None) == (owners in feasible)
        if values:
            outcome = feasible[owners]
            pot = brute.lead_and_pot(instance, owners)[1]
            figures = [values[name] * units[name] for name in ("welfare1", "welfare2", "revenue", "cost")]
            assert figures == pytest.approx([*outcome.welfare, pot, outcome.cost], abs=1e-4)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_model_in_which_every_item_is_assigned(suffix, tmp_path):
    instance = Instance([3, 1], [1, 2], assigned={"item 1": "Agent 1", "item 2": "Agent 2"})
    export_model(instance, path := tmp_path / f"model{suffix}", "d")
    assert optimum(path) == pytest.approx(1)
    assert with_variables_fixed(path, {})["first_1"] == 1


@pytest.mark.parametrize("problem", ["d", "rho", "nash", "maximin"])
def test_a_file_that_must_not_be_changed_says_so_first_and_so_does_the_command(problem, awns, tmp_path):
    path = tmp_path / "model.lp"
    _, _, said = awns("export", ROOT / "examples" / "estate.csv", "--problem", problem, "-o", path)
    for text in (path.read_text().splitlines()[0], said):
        assert ("valid only as it is" in text) == (problem in ("rho", "nash"))


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("model.lp", {"ratio": "1.000000000001"}, "only 12 digits"),
        ("model.mps", {"ratio": "1.0000000000001"}, "only 13 digits"),
        ("model.pbtxt", {"ratio": "1.00000000000000000001"}, "64-bit"),
        ("model.txt", {}, ".lp, .mps or .pbtxt"),
        ("model.lp", {"ratio": 0.5}, "never below 1"),
        ("model.lp", {"ratio": 2, "problem": "d"}, "belongs to the problem rho"),
    ],
)
def test_refusals_leave_no_file(name, options, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        export_model(estate(), tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_the_models_of_the_papers_example(tmp_path):
    subprocess.run([sys.executable, ROOT / "models" / "regenerate.py", tmp_path], check=True)
    for problem, value in zip(PROBLEMS, (0, 0, 1, 1, 2800, 52), strict=True):
        for suffix in SUFFIXES:
            for folder in (ROOT / "models" / "example", tmp_path):
                path = folder / f"{problem}{suffix}"
                assert optimum(path) * stated_factor(path) == pytest.approx(value, abs=1e-4)
        # PuLP's versions lay their files out differently, so only CP-SAT's text can be compared.
        assert (tmp_path / f"{problem}.pbtxt").read_text() == (
            ROOT / "models" / "example" / f"{problem}.pbtxt"
        ).read_text()
