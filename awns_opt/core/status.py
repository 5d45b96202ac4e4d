"""What a solve has proved about a plan."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction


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
