"""What a solve has proved about a plan."""

from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Any

from awns_opt.core.instance import Instance
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Goal


class Status(StrEnum):
    OPTIMAL = "optimal"
    APPROXIMATE = "approximate"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


class Stop(StrEnum):
    """What ended a solve early."""

    TIME_LIMIT = "time limit"
    INTERRUPT = "interrupt"
    MEMORY_LIMIT = "memory limit"


@dataclass(frozen=True)
class Certificate:
    """The verdict of a second method or of a proof. `detail` says what was confirmed, or why nothing was."""

    confirmed: bool
    by: str
    detail: str
    seconds: float


@dataclass(frozen=True)
class Approximation:
    """The work of a scheme. `table_size` is the most states that one table held at once.

    The paper's own scheme is not `guaranteed`: it proves no bound.
    """

    epsilon: Fraction
    rounds: int
    table_size: int
    guaranteed: bool = True


@dataclass(frozen=True)
class Progress:
    """A running solve: the best value so far, the proved bound, and whether only ties remain.

    For a Pareto front, `points` counts those found, and the worse-off has `value` at the latest.
    """

    value: Fraction | None
    bound: Fraction
    seconds: float
    breaking_ties: bool
    points: int | None = None


@dataclass(frozen=True)
class Verdict:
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
    def problem(self) -> str:
        return self.goal.problem

    @property
    def rank(self) -> tuple[Fraction, ...] | None:
        """The value and the two numbers that break ties."""
        return None if self.plan is None else self.goal.rank(self.plan)

    @property
    def value(self) -> Fraction | None:
        rank = self.rank
        return None if rank is None else rank[0]
