"""What a solve returns: a plan, and exactly what was proved about it."""

from dataclasses import asdict, dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Any

from awns_opt.core.instance import Instance
from awns_opt.core.numbers import stored
from awns_opt.core.plan import Plan
from awns_opt.core.problems import Goal

SOLUTION_FORMAT = 1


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
    """A second method's verdict. `detail` says what it confirmed, or why it could not."""

    confirmed: bool
    by: str
    detail: str
    seconds: float


@dataclass(frozen=True)
class Approximation:
    """The work of the FPTAS. `table_size` is the most states that one table held at once."""

    epsilon: Fraction
    rounds: int
    table_size: int


@dataclass(frozen=True)
class Progress:
    """A running solve: the best value so far, the proved bound, and whether only ties remain."""

    value: Fraction | None
    bound: Fraction
    seconds: float
    breaking_ties: bool


@dataclass(frozen=True)
class Solution:
    """`bound` limits the optimum from below, or from above for `nash`. `reason` explains an infeasibility."""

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

    def to_dict(self, *, with_instance: bool = True) -> dict[str, Any]:
        """The JSON solution format. The instance in it lets `verify` name what has changed."""
        value, work = self.value, self.approximation
        return {
            "format": SOLUTION_FORMAT,
            **self.goal.to_dict(),
            "budget": stored(self.instance.budget),
            "method": self.method,
            "status": self.status.value,
            "value": stored(value),
            "value_float": None if value is None else float(value),
            "bound": stored(self.bound),
            "ties_broken": self.ties_broken,
            "stopped_by": self.stopped_by and self.stopped_by.value,
            "seconds": self.seconds,
            "epsilon": work and stored(work.epsilon),
            "rounds": work and work.rounds,
            "table_size": work and work.table_size,
            "reason": self.reason,
            "note": self.note,
            "plan": self.plan and self.plan.to_dict(),
            "certificate": self.certificate and asdict(self.certificate),
            "instance": self.instance.to_dict() if with_instance else None,
        }

    def __str__(self) -> str:
        from awns_opt.core.summary import solution_text  # it imports this module

        return solution_text(self)

    def _repr_html_(self) -> str:
        from awns_opt.core.summary import solution_html

        return solution_html(self)
