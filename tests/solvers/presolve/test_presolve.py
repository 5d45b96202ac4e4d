"""Presolve loses no plan, a presolved model holds just the plans of its domains, and the solver proves."""

import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from ortools.sat.python import cp_model

from awns_opt import Instance, SolverError, solve
from awns_opt.api.translation import integer_problem_of
from awns_opt.core.problems import Goal
from awns_opt.core.procedure import FIRST, SECOND, SOLD
from awns_opt.solvers import cpsat, milp
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import DIFFERENCE, UNEQUAL_SIDES, WelfareConstraint
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.milp.solver import TRUSTED_STEPS, PulpStatus
from awns_opt.solvers.presolve import Domains, subdomains, widening
from awns_opt.solvers.presolve.inequalities import inequalities
from awns_opt.solvers.search import Subproblem, search
from tests.support import brute
from tests.support.cases import KINDS, draw, goals, with_terms
from tests.support.imports import imported
from tests.support.plans import in_input_order

FAMILIES = ("aw", "cut", "any")
models = pytest.mark.parametrize("method", ["cpsat", "milp"])


@pytest.fixture
def eager(monkeypatch):
    """Small instances reach every step."""
    monkeypatch.setattr(cpsat.backend, "ENOUGH", 0)
    monkeypatch.setattr(milp.backend, "ENOUGH", 0)
    monkeypatch.setattr(widening, "FIRST_SIZE", 1)
    monkeypatch.setattr(subdomains, "CHOICES_PER_SUBDOMAIN", 1)


def plans_of(instance, integer_problem):
    """The brute force's plans, on the line."""
    known = {
        each.owners
        for each in brute.qualifying(instance, integer_problem.plans, envy_free=integer_problem.envy_free)
    }
    every = map(np.array, product(range(3), repeat=len(integer_problem.line)))
    return [
        integer_problem.line.candidate(owners)
        for owners in every
        if in_input_order(instance, integer_problem, owners) in known
    ]


def lies_in(domains, integer_problem, plan):
    line = integer_problem.line
    cuts = [line.stopping_cut(plan.sold)] if integer_problem.plans == "aw" else range(len(line) + 1)
    return domains.holds(plan) and (
        integer_problem.plans == "any"
        or any(domains.cuts[cut] and (line.owners_at(plan.sold, cut) == plan.owners).all() for cut in cuts)
    )


class Inspector:
    """Answers from a list of all plans, and presolves each subproblem at limits that just admit a plan."""

    def __init__(self, search_state, plans):
        self.search_state, self.plans, self.closed = search_state, plans, 0

    def solve(self, subproblem):
        integer_problem, meeting = (
            self.search_state.problem,
            sorted(filter(subproblem.is_met_by, self.plans), key=subproblem.value),
        )
        for last in meeting[:2] + meeting[4:5]:
            tight = replace(
                subproblem, objective=subproblem.objective.at_most(subproblem.objective.value(last))
            )
            left = subdomains.presolved(
                integer_problem, tight, subdomains.all_subdomains(integer_problem, tight), 0, Clock()
            )
            for plan in filter(tight.is_met_by, meeting):
                assert any(lies_in(subdomain.domains, integer_problem, plan) for subdomain in left)
            self.closed += Domains.whole(integer_problem).size - subdomains.union(left).size
        if meeting:
            self.search_state.offer(meeting[0])
        return meeting[0] if meeting else None


@pytest.mark.parametrize("kind", KINDS)
def test_no_plan_is_lost(kind, eager):
    closed = 0
    for seed in range(4):
        instance, listed = (with_terms if seed % 2 else draw)(kind, 5, seed), {}
        for problem, options in goals(instance, seed):
            integer_problem = integer_problem_of(instance, Goal(problem, **options))
            if (family := (integer_problem.plans, integer_problem.envy_free)) not in listed:
                listed[family] = plans_of(instance, integer_problem)
            search_state = SearchState(integer_problem, Clock())
            search(inspector := Inspector(search_state, listed[family]), search_state)
            closed += inspector.closed
    assert closed


@pytest.mark.parametrize("kind", KINDS)
def test_every_plan_meets_its_givers_inequalities(kind):
    for seed in range(8):
        instance = (with_terms if seed % 2 else draw)(kind, 5, seed)
        integer_problem = integer_problem_of(instance, Goal("d"))
        line, (weight1, weight2) = integer_problem.line, integer_problem.line.scales.weights
        for plan, giver in product(plans_of(instance, integer_problem), UNEQUAL_SIDES):
            held1, held2, _ = line.holdings(plan.owners)
            cut = line.stopping_cut(plan.sold)
            if giver * (weight1 * held1 - weight2 * held2) >= 0 and giver * (line.border - cut) >= 0:
                rows = inequalities(
                    Subproblem(line, DIFFERENCE.at_most(plan.d), integer_problem.constraints), giver
                )
                sums = rows.weights[:, plan.owners, np.arange(len(line))].sum(axis=1)
                assert (sums <= rows.limits[:, cut]).all()


def domains_around(integer_problem, plans, rng):
    """It holds these plans, and at random some more."""
    whole, line = Domains.whole(integer_problem), integer_problem.line
    fates, cuts = (each & (rng.random(each.shape) < 0.4) for each in (whole.fates, whole.cuts))
    for plan in plans:
        fates[plan.owners, np.arange(len(line))] = True
        last_of_first = max(np.flatnonzero(plan.owners == FIRST), default=-1)
        cuts[
            {"aw": line.stopping_cut(plan.sold), "cut": last_of_first + 1, "any": 0}[integer_problem.plans]
        ] = True
    if integer_problem.plans != "any":
        first, last = np.flatnonzero(cuts)[[0, -1]]
        fates[FIRST, last:] = fates[SECOND, :first] = False
    return Domains(fates, cuts)


def cpsat_solutions(integer_problem, domains, subproblem):
    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            listed.append(model.owners(self.response_proto.solution))

    model, solver, listed = cpsat.build_model(integer_problem, Clock(), domains), cpsat.new_solver(60), []
    solver.parameters.enumerate_all_solutions = True
    cpsat.constraints.limits(model.base, model.variables, subproblem)
    assert solver.solve(model.base, Collector()) == cp_model.OPTIMAL
    return listed


def milp_solutions(integer_problem, domains, subproblem):
    model, listed = milp.MilpFormulation(integer_problem, Clock(), domains), []
    model.minimise(subproblem.linear_objectives())
    for linear in subproblem.named_linear_constraints().values():
        model.require(linear)
    while milp.PulpSolver().solve(model.lp, Clock()) is not PulpStatus.INFEASIBLE:
        listed.append(model.owners())
        model.exclude(integer_problem.line.candidate(listed[-1]))
    return listed


@pytest.mark.parametrize("solutions", [cpsat_solutions, milp_solutions])
@pytest.mark.parametrize("plans", FAMILIES)
@pytest.mark.parametrize("kind", ["ties", "points", "repeats"])
def test_a_model_holds_the_plans_of_its_domains(kind, plans, solutions):
    for seed in range(12 if plans == "aw" else 3):
        instance = (with_terms if seed % 2 else draw)(kind, 5 if plans == "aw" else 4, seed).with_budget(None)
        integer_problem = integer_problem_of(instance, Goal("d", plans, envy_free=seed % 3 == 2))
        if every := plans_of(instance, integer_problem):
            chosen = random.Random(seed).choices(every, k=2)
            domains = domains_around(integer_problem, chosen, np.random.default_rng(seed))
            listed = solutions(
                integer_problem,
                domains,
                Subproblem(integer_problem.line, DIFFERENCE, integer_problem.constraints),
            )
            assert set(map(tuple, listed)) == {
                tuple(each.owners) for each in every if lies_in(domains, integer_problem, each)
            }


@models
@pytest.mark.parametrize("kind", KINDS)
def test_against_brute_force(kind, method, eager, no_head_start):
    span = TRUSTED_STEPS if method == "milp" else 10**9
    for instance, families in (
        (draw(kind, 7, 5, span), ["aw"]),
        (with_terms(kind, 5, 6, span=span), FAMILIES),
    ):
        for problem, options in list(goals(instance, 0, families))[:: 1 if len(families) == 1 else 5]:
            rank, reports = brute.best_rank(instance, problem, **options), []
            assert solve(instance, problem, method=method, progress=reports.append, **options).rank == rank
            sign = -1 if problem in ("nash", "maximin") else 1
            assert not rank or all(sign * report.bound <= sign * rank[0] for report in reports)


@models
@pytest.mark.parametrize("generator", ["points", "house"])
def test_a_long_line_leaves_the_solver_a_small_model(generator, method, monkeypatch):
    sizes, choose = [], widening.WideningSchedule.next

    def watched(*arguments):
        restriction = choose(*arguments)
        sizes.append(restriction.domains.size)
        return restriction

    monkeypatch.setattr(widening.WideningSchedule, "next", watched)
    instance = draw(generator, 1000, 0)
    assert solve(instance, "d", method=method).rank == solve(instance, "d", method="knapsack").rank
    assert 0 < max(sizes) < 100


@models
def test_a_restriction_settles_nothing_beyond_its_aim(method, monkeypatch):
    instance = Instance([5, 5, 5], [5, 5, 5], prices=[5, 5, 0], costs=[3, 2, "inf"])
    search_state = SearchState(integer_problem := integer_problem_of(instance, Goal("d-c", max_d=0)), Clock())
    whole, dear = Domains.whole(integer_problem), Domains.whole(integer_problem)
    dear.fates[SOLD] = integer_problem.line.costs == 3
    restrictions = iter([widening.Restriction(dear, 1)])
    monkeypatch.setattr(
        widening.WideningSchedule,
        "next",
        lambda _, asked, __: next(restrictions, widening.Restriction(whole, asked.limit)),
    )
    backend = (
        cpsat.CpSatBackend(search_state)
        if method == "cpsat"
        else milp.MilpBackend(search_state, milp.PulpSolver())
    )
    assert (
        backend.solve(
            Subproblem(integer_problem.line, WelfareConstraint(cost=1, limit=5), integer_problem.constraints)
        ).cost
        == 2
    )


def test_the_solver_has_the_last_word(eager, monkeypatch):
    instance = draw("house", 9, 0)
    best = solve(instance, "d").value
    monkeypatch.setattr(milp.PulpSolver, "solve", lambda *_: PulpStatus.NOTHING)
    # The greedy plan is the best, and under this cap there is none. Presolve alone would see both.
    for options in ({"problem": "d", "tie_break": False}, {"problem": "d-c", "max_d": best // 2}):
        with pytest.raises(SolverError, match="neither a plan nor a proof"):
            solve(instance, method="milp", **options)


@models
def test_losing_the_best_plan_is_noticed(method, eager, monkeypatch):
    monkeypatch.setattr(widening, "presolved", lambda *_: [])
    with pytest.raises(SolverError, match="lost a plan"):
        solve(draw("house", 9, 0), "d", method=method)


@pytest.mark.parametrize("folder", ["presolve", "cpsat", "milp"])
def test_the_models_share_nothing_with_the_knapsack_search(folder):
    names = imported(f"solvers.{folder}")
    assert names
    assert not [name for name in names if "knapsack" in name]
