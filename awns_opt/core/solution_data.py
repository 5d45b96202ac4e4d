"""The fields of a solution. They stand apart from `Solution` so that its text can be written from them."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from awns_opt.core.instance import Instance
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Goal, Problem
from awns_opt.core.status import Approximation, Certificate, Status, Stop


@dataclass(frozen=True)
class SolutionData:
    """`Solution` describes each field."""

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
        """The name of the problem that was solved."""
        return self.goal.problem

    @property
    def rank(self) -> tuple[Fraction, ...] | None:
        """The plan's three numbers: its value and the two that break ties. None if there is no plan."""
        return None if self.plan is None else self.goal.rank(self.plan)

    @property
    def value(self) -> Fraction | None:
        """The first number of the rank, such as the plan's rho. None if there is no plan."""
        rank = self.rank
        return None if rank is None else rank[0]
