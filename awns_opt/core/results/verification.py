"""The result of checking a saved solution or a proof."""

from dataclasses import dataclass
from typing import Any

from awns_opt.core.display.text import printable


@dataclass(frozen=True)
class Verification:
    """The result of `verify` or `check_proof`. It is true if the claim holds.

    Attributes
    ----------
    claim : str
        What was checked, in words.
    differences : tuple[str, ...]
        Each thing that is wrong, or could not be proved again.

    Examples
    --------
    >>> from awns_opt import Instance, solve, verify
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> print(verify(estate.with_budget(1), solve(estate.with_budget(1))))
    Verified: optimal for least rho, over the plans that the procedure makes, with budget 1
    """

    claim: str
    differences: tuple[str, ...]

    @property
    def ok(self) -> bool:
        """Whether the claim holds: no difference was found."""
        return not self.differences

    def __bool__(self) -> bool:
        return self.ok

    def to_dict(self) -> dict[str, Any]:
        """Give the result as JSON values.

        Returns
        -------
        dict
            With the keys `format`, `ok`, `claim` and `differences`.

        Examples
        --------
        >>> from awns_opt import Verification
        >>> Verification("optimal", ()).to_dict()["ok"]
        True
        """
        return {"format": 1, "ok": self.ok, "claim": self.claim, "differences": list(self.differences)}

    def __str__(self) -> str:
        heading = f"{'Verified' if self.ok else 'NOT verified'}: {self.claim}"
        return "\n".join(map(printable, [heading, *(f"- {line}" for line in self.differences)]))
