"""What a user would write instead: one CP-SAT model, or a loop over subsets."""

import os
from fractions import Fraction
from itertools import compress, product

from ortools.sat.python import cp_model

from awns_opt import Instance
from awns_opt.api.translation import integer_problem_of, replayed
from awns_opt.core.problems import Goal
from awns_opt.solvers.common.clock import Clock
from awns_opt.solvers.common.constraints import DIFFERENCE, WelfareConstraint, rho_at_most
from awns_opt.solvers.cpsat import build_model, new_solver
from awns_opt.solvers.search import Subproblem
from benchmarks.harness import Answer


def plain_model(instance: Instance, problem: str, limit: float, **cap: Fraction) -> Answer:
    """Our whole model with no start, hint or bound, on all cores with CP-SAT's default search.

    It is solved once. Only rho, which is not linear, takes a solve for each Dinkelbach step.
    """
    goal, clock = Goal(problem, **cap), Clock(limit)
    integer_problem = integer_problem_of(instance, goal)
    model, best = build_model(integer_problem, Clock()), None
    v, span = model.variables, integer_problem.line.max_total
    objective = (
        WelfareConstraint(cost=1, limit=integer_problem.line.budget) if cap else DIFFERENCE.at_most(2 * span)
    )
    if problem == "maximin":
        objective = WelfareConstraint(worse=-1)
    while True:
        step = model.for_subproblem(Subproblem(integer_problem.line, objective, integer_problem.constraints))
        if problem == "nash":
            d, total, nash = (step.new_int_var(0, most, "") for most in (span, span, span * span))
            step.add_max_equality(d, [0, v.lead - v.revenue, -v.lead - v.revenue])
            step.add(total == v.linear(1, 1, 1))
            step.add_multiplication_equality(nash, total - d, total + d)
            step.maximize(nash)
        solver = new_solver(max(clock.remaining, 1e-3))
        solver.parameters.num_workers, solver.parameters.linearization_level = os.cpu_count(), 1
        solver.parameters.cp_model_presolve = True
        status = solver.solve(step)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            best = integer_problem.line.candidate(model.owners(solver.response_proto.solution))
        if problem != "rho" or status != cp_model.OPTIMAL or best.d == 0:
            value = best and goal.rank(replayed(instance, goal, integer_problem.line, best))[0]
            return Answer(value, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE))
        objective = rho_at_most(Fraction(best.better, best.worse), span).at_most(-1)


def python_loop(
    instance: Instance, problem: str, max_d: Fraction | None = None, max_rho: Fraction | None = None
) -> Answer:
    """Every subset in turn, in plain integers, with the ratio order sorted once and dear sets skipped."""
    u1, u2, prices = (
        [int(value) for value in column] for column in (instance.u1, instance.u2, instance.prices)
    )
    budget = float(instance.budget)
    costs = [1e300 if cost == float("inf") else int(cost) for cost in instance.costs]

    def order(own: list[int], other: list[int], items: list[int]) -> list[int]:
        return sorted(items, key=lambda i: Fraction(own[i], other[i]) if other[i] else 1e300 if own[i] else 1)

    first = order(u1, u2, [i for i in range(len(u1)) if u1[i] > u2[i]])
    second = order(u2, u1, [i for i in range(len(u1)) if u1[i] <= u2[i]])
    best = None
    for sold in product((False, True), repeat=len(u1)):
        cost = sum(compress(costs, sold))
        if cost > budget or cost >= 1e300:
            continue
        revenue = sum(compress(prices, sold))
        ahead, behind = sum(u1[i] for i in first if not sold[i]), sum(u2[i] for i in second if not sold[i])
        queue, own, other = (first, u1, u2) if ahead > behind else (second, u2, u1)
        ahead, behind = max(ahead, behind), min(ahead, behind)
        for i in queue:
            if not sold[i]:
                if ahead - behind <= revenue or own[i] + other[i] > ahead - behind:
                    break
                ahead, behind = ahead - own[i], behind + other[i]
        d, total = max(0, ahead - behind - revenue), ahead + behind + revenue
        if d == total or (max_d is not None and d > max_d) or (max_rho and total + d > max_rho * (total - d)):
            continue
        if problem == "rho":
            score = Fraction(total + d, total - d)
        elif problem == "maximin":
            score = d - total
        else:
            score = d if problem == "d" else d * d - total * total if problem == "nash" else cost
        best = score if best is None else min(best, score)
    return Answer(None if best is None else Fraction(best, {"nash": -4, "maximin": -2}.get(problem, 1)), True)
