"""The guessed scales of the two welfares, and the rounding steps that go with them."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from awns_opt.solvers.common.line import Line


@dataclass(frozen=True)
class ScaleGuess:
    """A guess at the size of each agent's standing: between its entries in `lows` and `highs`.

    The guess *covers* the plans for which that is true. No plan that only this guess covers has a rho below
    `least_rho`, or a sum of standings below `least_total`.
    """

    lows: tuple[Fraction, Fraction]
    highs: tuple[int, int]
    least_rho: int
    least_total: int
    weights: tuple[int, int]

    @property
    def caps(self) -> tuple[int, int, int]:
        """Upper limits on U1, U2 and P. An agent who ends behind gets the whole revenue."""
        first, second = (-(-high // weight) for high, weight in zip(self.highs, self.weights, strict=True))
        behind = first if self.highs[0] < self.highs[1] else second
        return first, second, first + second if self.least_rho == 1 else behind

    def steps(self, error: Fraction, items: int) -> tuple[int, int, int]:
        """Rounding steps for U1, U2 and P under which no welfare moves by more than `error` of itself."""
        first, second = (
            1 + error * low // (items * weight) for low, weight in zip(self.lows, self.weights, strict=True)
        )
        return first, second, min(first, second)

    def is_possible(self, line: Line) -> bool:
        """A cheap test that spares most tables: every item fits somewhere, and there is enough value."""
        cap1, cap2, cap_revenue = self.caps
        fits1, fits2 = line.u1 <= cap1, line.u2 <= cap2
        sellable = line.for_sale & (line.prices <= cap_revenue)
        must_sell = ~fits1 & ~fits2
        if (must_sell & ~sellable).any() or line.costs @ must_sell > line.budget:
            return False
        weight1, weight2 = self.weights
        heavier = max(self.weights)
        start1, start2 = line.scales.starts
        pot = line.scales.pot
        # What each item can add under each fate.
        kept1, kept2, prices = line.u1 * fits1, line.u2 * fits2, line.prices * sellable
        most = int(np.max([weight1 * kept1, weight2 * kept2, heavier * prices], axis=0).sum())
        return (
            most + weight1 * start1 + weight2 * start2 + heavier * pot >= self.least_total
            and weight1 * (int(np.maximum(kept1, prices).sum()) + start1 + pot) >= self.lows[0]
            and weight2 * (int(np.maximum(kept2, prices).sum()) + start2 + pot) >= self.lows[1]
        )


def guesses(line: Line) -> Iterator[ScaleGuess]:
    """Guesses that between them cover every feasible plan, by rising `least_rho`."""
    sizes = [1 << power for power in range(max(line.max_standing - 1, 1).bit_length(), -1, -1)]
    weights = line.scales.weights
    least = min(weights) * (_least_total(line) + sum(line.scales.starts) + line.scales.pot)
    # The better-off agent has more than high / 2 and at most high. With rho up to 2 one step serves both.
    for high in sizes:
        if 2 * high >= least:
            low = Fraction(high, 4)
            yield ScaleGuess((low, low), (high, high), 1, 3 * high // 4, weights)
    # The heavy case: one welfare dwarfs the other, so each agent gets a step of its own.
    for halvings in range(2, len(sizes)):
        for high, small in zip(sizes, sizes[halvings:], strict=False):
            if high + small >= least:
                lows = (Fraction(high, 2), Fraction(small, 2))
                least_rho = 1 << (halvings - 1)
                yield ScaleGuess(lows, (high, small), least_rho, (high + small) // 2, weights)
                yield ScaleGuess((lows[1], lows[0]), (small, high), least_rho, (high + small) // 2, weights)


def _least_total(line: Line) -> int:
    """No plan within the budget has less total welfare from its items."""
    kept = np.minimum(line.u1, line.u2)
    losses = np.maximum(kept - line.prices, 0) * line.for_sale
    # Any price per unit of cost gives a bound; the one at which the budget runs out gives the best.
    order = np.argsort(line.costs / (losses + 0.5))
    last = order[min(len(order) - 1, int(line.costs[order].cumsum().searchsorted(line.budget, "right")))]
    top, bottom = int(losses[last]), max(int(line.costs[last]), 1)
    most_lost = int(np.maximum(losses * bottom - line.costs * top, 0).sum()) + top * line.budget
    return int(kept.sum()) - min(most_lost // bottom, int(losses.sum()))
