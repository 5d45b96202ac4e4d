"""What is known of an instance's input beyond its numbers. It is for people, and decides no answer."""

from dataclasses import dataclass

from awns_opt.core.errors import InputWarning, collected_warnings, warn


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


class RecordedWarnings:
    """Gives a list of the block's warnings, and passes them on when it ends, with an error or without.

    It is a class because a frame of `contextlib` would be taken for the caller of `warn`.
    """

    def __enter__(self) -> list[InputWarning]:
        self._collecting = collected_warnings()
        self._collected = self._collecting.__enter__()
        return self._collected

    def __exit__(self, *_: object) -> None:
        self._collecting.__exit__(None, None, None)
        for warning in self._collected:
            warn(str(warning), type(warning))
