"""The fields of a solution. They stand apart from `Solution` so that its text can be written from them."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from awns_opt.core.instance import Instance
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Goal, Problem
from awns_opt.core.status import Approximation, Certificate, Status, Stop


@dataclass(frozen=True)
class SolutionData:
    """No plan is better than `bound`. `reason` explains an infeasibility."""

    status: Status
    plan: Plan | None
    bound: Fraction | None
    method: str
    seconds: float
    ties_broken: bool
    goal: Goal
    instance: Instance = field(repr=False)
    stopped_by: Stop | None = None
    certificate: Certificate | None = None
    approximation: Approximation | None = None
    reason: str | None = None
    note: str | None = None
    proof: dict[str, Any] | None = field(default=None, repr=False, compare=False)

    @property
    def problem(self) -> Problem:
        return self.goal.problem

    @property
    def rank(self) -> tuple[Fraction, ...] | None:
        """The value and the two numbers that break ties."""
        return None if self.plan is None else self.goal.rank(self.plan)

    @property
    def value(self) -> Fraction | None:
        rank = self.rank
        return None if rank is None else rank[0]
