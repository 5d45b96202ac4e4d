"""What a solve returns, and the form in which it is stored."""

from dataclasses import asdict, dataclass
from typing import Any

from awns_opt.core.display.solution import solution_html, solution_text
from awns_opt.core.numbers import approximately, stored
from awns_opt.core.solution_data import SolutionData

SOLUTION_FORMATS = (1, 2)


@dataclass(frozen=True)
class Solution(SolutionData):
    """A verdict that can be stored and printed."""

    def to_dict(self, *, with_instance: bool = True) -> dict[str, Any]:
        """The JSON solution format. The instance in it lets `verify` name what has changed."""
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
