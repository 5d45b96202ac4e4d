"""The solutions of each whole model are exactly the qualifying plans."""

import pulp
import pytest
from ortools.sat.python import cp_model

from awns_opt import solve
from awns_opt.api.translation import integer_problem_of
from awns_opt.core.problems import Goal
from awns_opt.solvers import cpsat, dispatch, milp
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import DIFFERENCE
from awns_opt.solvers.milp.solver import PulpStatus
from awns_opt.solvers.search import Subproblem
from tests.support import brute
from tests.support.cases import KINDS, draw, estate, with_terms
from tests.support.plans import in_input_order


def expected(instance, plans, envy_free):
    return sorted(each.owners for each in brute.qualifying(instance, plans, envy_free=envy_free))


@pytest.mark.parametrize("envy_free", [False, True])
@pytest.mark.parametrize("plans", ["aw", "cut", "any"])
@pytest.mark.parametrize("kind", KINDS)
def test_cpsat_solutions_listed(kind, plans, envy_free):
    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            listed.append(
                in_input_order(instance, integer_problem, model.owners(self.response_proto.solution))
            )

    for seed in range(12 if plans == "aw" else 3):
        instance = (with_terms if seed % 3 == 2 else draw)(kind, 6 if plans == "aw" else 5, seed)
        instance = instance.with_budget(None) if seed % 2 else instance
        integer_problem = integer_problem_of(instance, Goal("d", plans, envy_free=envy_free))
        model, solver, listed = cpsat.build_model(integer_problem, Clock()), cpsat.new_solver(60), []
        solver.parameters.enumerate_all_solutions = True
        cpsat.constraints.limits(
            model.base,
            model.variables,
            Subproblem(integer_problem.line, DIFFERENCE, integer_problem.constraints),
        )
        assert solver.solve(model.base, Collector()) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
        # Over aw no plan appears twice. Over cut, a sold item can lie on either side of the cut.
        assert sorted(set(listed) if plans == "cut" else listed) == expected(instance, plans, envy_free)


@pytest.mark.parametrize("envy_free", [False, True])
@pytest.mark.parametrize(("plans", "items"), [("aw", 4), ("cut", 3), ("any", 3)])
@pytest.mark.parametrize("kind", ["ties", "points", "repeats", "wild"])
def test_milp_solutions_listed(kind, plans, items, envy_free):
    for seed in range(5 if plans == "aw" else 2):
        instance = (with_terms if seed % 2 else draw)(kind, items, seed).with_budget(None)
        integer_problem, listed = integer_problem_of(instance, Goal("d", plans, envy_free=envy_free)), []
        while True:
            model = milp.MilpFormulation(integer_problem, Clock())
            subproblem = Subproblem(integer_problem.line, DIFFERENCE, integer_problem.constraints)
            model.minimise(subproblem.linear_objectives())
            for linear in subproblem.named_linear_constraints().values():
                model.require(linear)
            for plan in listed:
                model.exclude(plan)
            if milp.PulpSolver().solve(model.lp, Clock()) is PulpStatus.INFEASIBLE:
                break
            listed.append(integer_problem.line.candidate(model.owners()))
        assert sorted(in_input_order(instance, integer_problem, plan.owners) for plan in listed) == expected(
            instance, plans, envy_free
        )


def test_the_cpsat_model_grows_linearly():
    def size(items):
        integer_problem = integer_problem_of(draw("points", items, 0), Goal("d", envy_free=True))
        return len(str(cpsat.build_model(integer_problem, Clock()).base.proto).splitlines())

    assert size(400) < 4.2 * size(100)


def test_a_plan_that_only_a_tolerance_let_in_is_excluded(monkeypatch, no_head_start):
    monkeypatch.setattr("awns_opt.solvers.milp.model.MARGIN", 3)
    for seed in range(4):
        instance = draw("ties", 5, seed)
        for problem in ("d", "rho", "nash"):
            assert solve(instance, problem, method="milp").rank == brute.best_rank(instance, problem)


def test_past_its_range_the_milp_solver_is_not_believed(monkeypatch, no_head_start):
    instance = draw("no-revenue", 6, 0)
    monkeypatch.setattr(milp.PulpSolver, "solve", lambda *_: PulpStatus.INFEASIBLE)
    solution = solve(instance, method="milp")
    assert (solution.status, solution.rank) == ("optimal", brute.best_rank(instance, "rho"))
    assert "not trusted on these numbers, so enumerate improved" in solution.note


def test_within_its_range_the_milp_solver_does_the_proving(monkeypatch):
    monkeypatch.setattr(dispatch, "fastest_method", None)
    solution = solve(draw("house", 8, 0), method="milp")
    assert (solution.status, solution.note) == ("optimal", None)


def test_another_pulp_solver(no_head_start):
    others = [name for name in pulp.listSolvers(onlyAvailable=True) if name in ("PULP_CBC_CMD", "CPSAT")]
    solution = solve(estate(), "d", method="milp", milp_solver=others[0].lower())
    assert solution.rank == (0, 104, 1)
    assert solution.note == f"{others[0]} alone is not trusted on these numbers, so enumerate did the proving"
