"""What a solve says of itself: its status, what stopped it, its certificate and its progress."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction


class Status(StrEnum):
    """What a solution claims. Each member is also a string.

    Attributes
    ----------
    OPTIMAL
        `"optimal"`: the value is proved best. `Solution.ties_broken` says whether the other two numbers are.
    APPROXIMATE
        `"approximate"`: the value is proved within a factor `1 + epsilon` of the bound.
    FEASIBLE
        `"feasible"`: the plan qualifies, with no such proof. The bound says how far off it can be.
    INFEASIBLE
        `"infeasible"`: it is proved that no plan qualifies.
    UNKNOWN
        `"unknown"`: there is neither a plan nor a proof that there is none.

    Examples
    --------
    >>> from awns_opt import Instance, Status, solve
    >>> solve(Instance([6, 4], [5, 5]), "d-c", max_d=0).status is Status.INFEASIBLE
    True
    """

    OPTIMAL = "optimal"
    APPROXIMATE = "approximate"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


class Stop(StrEnum):
    """What ended a solve early. Each member is also a string.

    Attributes
    ----------
    TIME_LIMIT
        `"time limit"`: the time ran out.
    INTERRUPT
        `"interrupt"`: someone pressed Ctrl-C.
    MEMORY_LIMIT
        `"memory limit"`: a table or a Pareto front reached the largest size allowed.
    SOLVER_LIMIT
        `"solver limit"`: a limit or a gap in the settings that were passed to a model's solver.

    Examples
    --------
    >>> from awns_opt import Instance, solve
    >>> solve(Instance([6, 4], [5, 5]), method="cpsat", time_limit=1e-9).stopped_by == "time limit"
    True
    """

    TIME_LIMIT = "time limit"
    INTERRUPT = "interrupt"
    MEMORY_LIMIT = "memory limit"
    SOLVER_LIMIT = "solver limit"


@dataclass(frozen=True)
class Certificate:
    """The result of proving a solution's claim again.

    Attributes
    ----------
    confirmed : bool
        Whether the claim was proved again. A contradiction is not reported here: it raises an error.
    by : str
        The second method, or `"proof"` if a proof was made and checked.
    detail : str
        What was confirmed, or why nothing was.
    seconds : float
        How long that took.

    Examples
    --------
    >>> from awns_opt import Instance, solve
    >>> certificate = solve(Instance([6, 4], [5, 5]), method="knapsack", certify=True).certificate
    >>> certificate.confirmed, certificate.by
    (True, 'enumerate')
    """

    confirmed: bool
    by: str
    detail: str
    seconds: float


@dataclass(frozen=True)
class Approximation:
    """The settings and the work of an approximation scheme.

    Attributes
    ----------
    epsilon : Fraction
        The error that was allowed.
    rounds : int
        How many rounds it ran, each with finer rounding than the last.
    table_size : int
        The most states that one table held at once.
    guaranteed : bool
        Whether the scheme reaches its ratio on every instance. It is false for `"fptas-paper"`, and for
        `"nash"` and `"maximin"` over `"aw"`, where no scheme can unless P = NP.
    additive_error : Fraction or None
        For those two problems over `"aw"`: a finished run is at least the optimum over `1 + epsilon`, less
        this. Both are standings: for `"maximin"` the lower one, and for `"nash"` the geometric mean.

    Examples
    --------
    >>> from awns_opt import Instance, solve
    >>> solve(Instance([6, 4], [5, 5]), method="fptas", epsilon=0.5).approximation.epsilon
    Fraction(1, 2)
    """

    epsilon: Fraction
    rounds: int
    table_size: int
    guaranteed: bool = True
    additive_error: Fraction | None = None


@dataclass(frozen=True)
class Progress:
    """The state of a running solve, which a `progress` function is given.

    Attributes
    ----------
    value : Fraction or None
        The best value so far, if there is a plan. For a Pareto front, the lower standing at the latest point.
    bound : Fraction
        No plan has a better value than this.
    seconds : float
        The time since the call began.
    breaking_ties : bool
        Whether the value is proved, and only ties remain.
    points : int or None
        For a Pareto front, how many points have been found.

    Examples
    --------
    >>> from awns_opt import Instance, solve
    >>> updates = []
    >>> solution = solve(Instance([6, 4], [5, 5]), progress=updates.append)
    >>> updates[-1].value, updates[-1].bound
    (Fraction(6, 5), Fraction(6, 5))
    """

    value: Fraction | None
    bound: Fraction
    seconds: float
    breaking_ties: bool
    points: int | None = None
