"""What is known of an instance's input beyond its numbers. It is for people, and decides no answer."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from awns_opt.core.errors import InputWarning, collected_doubts, warn


@dataclass(frozen=True)
class Origin:
    """`columns` pairs each role with the heading behind it, and `left_out` names what was not read, and why.

    `currency` is that of the prices and the cash, as a sign or code such as `$` or `CHF`, or empty. The
    values are in it too if `values_are_money`. Without `costs_are_given`, each sale counts 1.
    """

    columns: tuple[tuple[str, str], ...] = ()
    left_out: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    currency: str = ""
    values_are_money: bool = False
    cost_currency: str = ""
    costs_are_given: bool = True


@contextmanager
def overheard() -> Iterator[list[InputWarning]]:
    """A list of the block's warnings, which are passed on when it ends, with an error or without."""
    doubts: list[InputWarning] = []
    try:
        with collected_doubts() as doubts:
            yield doubts
    finally:
        for doubt in doubts:
            warn(str(doubt), type(doubt))
