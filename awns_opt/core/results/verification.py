"""The result of checking a saved solution or a proof."""

from dataclasses import dataclass
from typing import Any

from awns_opt.core.display.text import printable


@dataclass(frozen=True)
class Verification:
    """`differences` names what is wrong, or could not be proved again."""

    claim: str
    differences: tuple[str, ...]

    @property
    def ok(self) -> bool:
        return not self.differences

    def __bool__(self) -> bool:
        return self.ok

    def to_dict(self) -> dict[str, Any]:
        return {"format": 1, "ok": self.ok, "claim": self.claim, "differences": list(self.differences)}

    def __str__(self) -> str:
        heading = f"{'Verified' if self.ok else 'NOT verified'}: {self.claim}"
        return "\n".join(map(printable, [heading, *(f"- {line}" for line in self.differences)]))
