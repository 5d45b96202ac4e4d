"""What a solve returns, and the form in which it is stored."""

from dataclasses import asdict, dataclass
from typing import Any

from awns_opt.core.display.solution import solution_html, solution_text
from awns_opt.core.numbers import approximately, stored
from awns_opt.core.solution_data import SolutionData

SOLUTION_FORMATS = (1, 2)


@dataclass(frozen=True)
class Solution(SolutionData):
    """What `solve` returns: a plan, and what is proved about it. `print(solution)` shows both in words.

    Attributes
    ----------
    status : Status
        What is claimed.
    plan : Plan or None
        The best plan that was found, if any.
    bound : Fraction or None
        No plan has a better value than this. It is None if the problem is infeasible.
    method : str
        The method that did the work. For `"auto"` it is the one that was chosen, or `"knapsack+cpsat"`.
    seconds : float
        How long the whole call took.
    ties_broken : bool
        Whether all three numbers of the rank are proved, and not only the value.
    goal : Goal
        The problem with its options.
    instance : Instance
        The dispute that was solved.
    stopped_by : Stop or None
        What ended the solve early, if anything did.
    certificate : Certificate or None
        With `certify=True`, the result of proving the claim again.
    approximation : Approximation or None
        For either scheme, its epsilon and how much work it did.
    reason : str or None
        If the problem is infeasible, why, and what would help.
    note : str or None
        Anything else to know: why there is no proof, or which method finished the proof for a MILP solver.
    proof : dict or None
        With `prove=True`, a proof as JSON values, for `check_proof`.

    Examples
    --------
    >>> from awns_opt import Instance, solve
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> solution = solve(estate, "d")
    >>> solution.status == "optimal", [int(number) for number in solution.rank]
    (True, [0, 10, 1])
    """

    def to_dict(self, *, with_instance: bool = True) -> dict[str, Any]:
        """Give the solution in the JSON format of `--json`, which `verify` reads.

        Parameters
        ----------
        with_instance
            Include the instance, which lets `verify` name what has changed in it.

        Returns
        -------
        dict
            JSON values, with exact numbers as strings.

        Examples
        --------
        >>> from awns_opt import Instance, solve
        >>> solve(Instance([6, 4], [5, 5], prices=[5, 1])).to_dict()["value"]
        '1'
        """
        value, work = self.value, self.approximation
        return {
            "format": 2 if self.goal.newer_options or self.instance.has_terms else 1,
            **self.goal.to_dict(),
            "budget": stored(self.instance.budget),
            "method": self.method,
            "status": self.status.value,
            "value": stored(value),
            "value_float": approximately(value),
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
        return solution_text(self)

    def _repr_html_(self) -> str:
        return solution_html(self)
