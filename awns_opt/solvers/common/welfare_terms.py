"""The welfares within a model, for constraints and objectives that are not ours."""

from typing import Any, NamedTuple

from awns_opt.core.scales import Scales


class WelfareTerms(NamedTuple):
    """Expressions of CP-SAT or PuLP.

    `welfare1` and `welfare2` count `Scales.parts` to a step. A surplus is what the whole pot leaves of that
    agent's lead, or 0. See "The welfares" in models/README.md.
    """

    welfare1: Any
    welfare2: Any
    surplus1: Any
    surplus2: Any

    def standings(self, scales: Scales) -> tuple[Any, Any]:
        """The lower standing and the higher. Agent 1's less agent 2's is `parts * (surplus1 - surplus2)`."""
        standing1 = scales.weights[0] * self.welfare1
        return standing1 - scales.parts * self.surplus1, standing1 + scales.parts * self.surplus2
