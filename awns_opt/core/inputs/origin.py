"""What is known of an instance's input beyond its numbers. It is for people, and decides no answer."""

from dataclasses import dataclass
from fractions import Fraction

from awns_opt.core.errors import InputWarning, collected_warnings, warn
from awns_opt.core.lots import Restatement


@dataclass(frozen=True)
class Origin:
    """Where an instance came from.

    Attributes
    ----------
    columns, left_out, warnings
        Each role with the heading behind it; what was not read, and why; and the warnings about it all.
    currency, values_are_money
        That of the prices and the cash, as a sign or code such as `$` or `CHF`, or empty; and whether the
        values are in it too.
    cost_currency, costs_are_given, costs_are_deducted
        That of the costs; whether there were any, since otherwise each sale counts 1; and whether they
        were taken off the prices.
    can_pay_is_given
        Whether `can_pay` was stated, if only as 0.
    rounded_to, prices_are_derived
        The step of `round_to`, if one was given; and whether the prices were made from the values.
    cash_rows
        The rows of a table that make up the cash, each with its amount in the unit of the prices.
    debt_notes
        The debts of a table that have a note beside them, each with its note.
    restatement
        What `restate` made the instance from, if it did.
    """

    columns: tuple[tuple[str, str], ...] = ()
    left_out: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    currency: str = ""
    values_are_money: bool = False
    cost_currency: str = ""
    costs_are_given: bool = True
    costs_are_deducted: bool = False
    can_pay_is_given: bool = False
    rounded_to: Fraction | None = None
    prices_are_derived: bool = False
    cash_rows: tuple[tuple[str, Fraction], ...] = ()
    debt_notes: tuple[tuple[str, str], ...] = ()
    restatement: Restatement | None = None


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
            warn(warning)
