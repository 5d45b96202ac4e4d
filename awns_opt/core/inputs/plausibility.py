"""Warnings about a dispute that is valid, but may not be what was meant."""

from itertools import compress
from operator import gt

from awns_opt.core.display.notation import MOST_POINTS, amounts_text
from awns_opt.core.errors import OddityWarning, PriceWarning, quote, warn
from awns_opt.core.numbers import Pair
from awns_opt.core.procedure import Goods

_FAR_ABOVE = 3
_CASH_FAR_ABOVE = 10


def warn_of_totals(totals: Pair, agents: tuple[str, ...], *, has_cash: bool = False) -> None:
    if totals[0] != totals[1]:
        first, second = amounts_text(totals)
        warn(
            f"the totals differ: {agents[0]} has {first} and {agents[1]} has {second}"
            f"{', without the cash' * has_cash}; "
            "they are used as given"
            + (", and --normalize would scale them to the same total" if min(totals) > 0 else ""),
            OddityWarning,
        )


def warn_of_cash(goods: Goods) -> None:
    """For an instance with no point value."""
    values = sum(goods.u1) * goods.unit
    if (
        not goods.assigned
        and values <= MOST_POINTS
        and goods.scales.pot * goods.unit > _CASH_FAR_ABOVE * values > 0
    ):
        warn(
            "the cash is far above the values; if it is money and values are points, say what "
            "a point is worth with --point-value",
            OddityWarning,
        )


def warn_of_prices(goods: Goods, items: tuple[str, ...]) -> None:
    values = [one if one > two else two for one, two in zip(goods.u1, goods.u2, strict=True)]
    prices, values = ([*compress(column, goods.for_sale)] for column in (goods.prices, values))
    above = [*compress(compress(items, goods.for_sale), map(gt, prices, values))]
    if sum(prices) > _FAR_ABOVE * sum(values) > 0:
        warn(
            "the prices are far above the values; if prices are money and values are points, "
            "say what a point is worth with --point-value",
            PriceWarning,
        )
    elif above:
        others = f" and of {len(above) - 1} more" if len(above) > 1 else ""
        warn(f"the price of {quote(above[0])}{others} is above both agents' values", PriceWarning)
