"""Solving the whole MILP under constraints and objectives that are not ours. See models/open.md."""

import math
import sys

from awns_opt.core.errors import InputError, SolverError
from awns_opt.solvers.common.constraints import DIFFERENCE
from awns_opt.solvers.common.line import Candidate
from awns_opt.solvers.common.open_model import Expression, Findings, Minimum
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.milp.additions import Additions, CopiedAdditions
from awns_opt.solvers.milp.backend import MilpBackend
from awns_opt.solvers.milp.model import MilpFormulation
from awns_opt.solvers.milp.solver import CrashError, PulpSolver, PulpStatus
from awns_opt.solvers.presolve import Domains
from awns_opt.solvers.search import Subproblem, search

MOST_MISSES = 50
"""After so many plans that break an added constraint by a hair, the numbers are taken to be too fine."""


class _TooFineError(SolverError):
    """Floating point cannot tell the plans that meet the added constraints from those that do not."""


class OpenMilpBackend(MilpBackend):
    """Solves on the whole model: presolve and the greedy start would not know what was added."""

    def __init__(
        self,
        search_state: SearchState,
        pulp_solver: PulpSolver,
        additions: Additions,
        minimum: Minimum | None,
    ) -> None:
        super().__init__(search_state, pulp_solver)
        self._enough = sys.maxsize
        self._additions = additions
        self._minimum = minimum
        self._misses = 0
        self.findings = Findings()
        objectives = [minimum.expression] if minimum else []
        if not pulp_solver.is_trusted(search_state.problem.line):
            self._distrust("is not trusted on numbers this large, or with these settings")
        elif any(map(additions.is_too_wide, [*additions.constraints, *objectives])):
            self._distrust("is not trusted on an expression whose terms differ this much in size")

    def finish(self, hinted: Candidate | None) -> None:
        """Run until the solve is done or stopped."""
        if self._minimum:
            self._minimum.bound = self._additions.least(self._minimum.expression)
        try:
            with self.search_state.stoppable():
                if hinted and super()._qualifies(hinted) and self._solve_with_fates_of(hinted):
                    self.search_state.offer(hinted)
                if self._minimum:
                    self._minimise(self._minimum)
                else:
                    search(self, self.search_state)
        except SolverError as error:
            # Floating point is known to give way on large numbers. Any other failure is a fault.
            if isinstance(error, CrashError) or not (
                self.findings.distrust or isinstance(error, _TooFineError)
            ):
                raise
            self.findings.distrust = f"{self.pulp_solver.name} gave up on these numbers ({error})"

    def _minimise(self, minimum: Minimum) -> None:
        """Ask for a better solution until there is none, as for a subproblem."""
        objective, given = minimum.expression, self._additions
        step = objective.step
        rejected: list[Candidate] = []
        while True:
            if minimum.best and minimum.value is not None:
                if minimum.value <= minimum.bound:
                    break
                step = given.least_gain(objective, self.findings.values[minimum.best])
                is_better = objective.plus(step - minimum.value)
                self._additions = given._replace(constraints=[*given.constraints, is_better])
            plan = self._least(objective, rejected)
            if plan is None:
                break
            if not self._qualifies(plan):
                rejected.append(plan)
        minimum.settled = True
        if minimum.value is not None and not self.findings.distrust:
            minimum.bound = (
                minimum.value if given.is_exact(objective) else max(minimum.bound, minimum.value - step)
            )

    def _least(self, objective: Expression, rejected: list[Candidate]) -> Candidate | None:
        def model_of(aim: Expression) -> MilpFormulation:
            problem = self.search_state.problem
            model = self._formulation(Domains.whole(problem))
            limits = Subproblem(problem.line, DIFFERENCE, problem.constraints).named_linear_constraints()
            for linear in limits.values():
                model.require(linear)
            for plan in rejected:
                model.exclude(plan)
            model.lp.setObjective(self._copied.term(aim))
            return model

        model = model_of(objective)
        status = self.pulp_solver.solve(model.lp, self.search_state.clock)
        # PuLP says "infeasible" where HiGHS says "infeasible or unbounded".
        may_be_unbounded = status is not PulpStatus.SOLUTION and math.isinf(self._additions.least(objective))
        if may_be_unbounded and self._run(model_of(objective.times(0))):
            raise InputError("the objective has no optimum; give bounds to the variables in it")
        return None if may_be_unbounded else self._plan_after(status, model)

    def _formulation(self, domains: Domains) -> MilpFormulation:
        model = super()._formulation(domains)
        self._copied = CopiedAdditions(self._additions, model)
        return model

    def _qualifies(self, plan: Candidate) -> bool:
        """For the plan of the latest run."""
        if super()._qualifies(plan):
            if self._accepts(plan):
                return True
            # Other values of one's own variables may still go with the same plan.
            if self._additions.own and self._solve_with_fates_of(plan):
                return True
        self._count_miss()
        return False

    def _solve_with_fates_of(self, plan: Candidate) -> bool:
        """Whether the model has a solution with this plan."""
        model = self._formulation(Domains.whole(self.search_state.problem))
        model.fix(plan)
        model.lp.setObjective(0 * model.variables.cost)
        if self._run(model) is None:
            return False
        if self._accepts(plan):
            return True
        if self._additions.own:
            self._distrust("could not settle whether a plan meets the added constraints")
        return False

    def _accepts(self, plan: Candidate) -> bool:
        """Check the latest run's solution against the additions, and keep it if it passes."""
        values = self._copied.values(plan)
        if not self._additions.are_met(values):
            return False
        self.findings.values[plan] = values
        if self._minimum:
            self._minimum.offer(plan, values)
        return True

    def _count_miss(self) -> None:
        self._misses += 1
        if self._misses > MOST_MISSES:
            raise _TooFineError("it keeps returning plans that break a constraint by a hair")

    def _distrust(self, why: str) -> None:
        self.findings.distrust = f"{self.pulp_solver.name} {why}"
