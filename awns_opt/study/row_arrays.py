"""Many rows of a study as arrays, for its summary."""

from collections.abc import Collection
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from awns_opt.core.numbers import Pair
from awns_opt.core.terms import Terms
from awns_opt.study.generators.disputes import Floats, Ints
from awns_opt.study.means import indexed
from awns_opt.study.rows import Block

Bools = NDArray[np.bool_]

_SOLVE = ("problem", "method", "cost_mode", "price_mode", "budget", "status")
_NUMBER_OF = {"": "nan", "true": "1", "false": "0"}


class RowArrays:
    """One block of rows. Each row has its place among the block's instances, and among its `solves`.

    A solve is a problem, a method, a mode, a budget and a status, all as the summary names them.
    """

    def __init__(self, block: Block, settings: dict[str, Any]) -> None:
        self._block, self._settings = block, settings
        self._numbers: dict[str, Floats] = {}
        self.instances, self.instance_of = indexed(block["instance"])
        solves, self.solve_of = indexed([*zip(*map(block.__getitem__, _SOLVE), strict=True)])
        self.solves = [
            (problem, method, f"{cost}/{price}", f"{float(budget):.15g}", status)
            for problem, method, cost, price, budget, status in solves
        ]

    def __getitem__(self, name: str) -> Floats:
        """A column as numbers, with NaN for a blank. `maximin` and `total` follow from the welfares."""
        if name not in self._numbers:
            if name == "maximin":
                self._numbers[name] = np.minimum(*self._welfares_over(self._terms.scaled_entitlements))
            elif name == "total":
                self._numbers[name] = np.add(*self._welfares_over(self._terms.money_rates))
            else:
                texts, place_of = indexed(self._block[name])
                self._numbers[name] = np.array([float(_NUMBER_OF.get(each, each)) for each in texts])[
                    place_of
                ]
        return self._numbers[name]

    def having(self, problem: str, methods: Collection[str], statuses: Collection[str] | None = None) -> Ints:
        """The places of the rows of this problem, with one of the methods and one of the statuses."""
        fits = [
            own_problem == problem and method in methods and (statuses is None or status in statuses)
            for own_problem, method, _, _, status in self.solves
        ]
        return np.flatnonzero(np.array(fits)[self.solve_of])

    def in_same_case(self, rows: Ints, others: Ints) -> tuple[Ints, Ints]:
        """Those of `rows` whose pair, mode and budget one of `others` shares; and the first that does."""
        cases, firsts = np.unique(self._case_of[others], return_index=True)
        rows = rows[np.isin(self._case_of[rows], cases)]
        return rows, others[firsts[cases.searchsorted(self._case_of[rows])]]

    def first_of_each_case(self, rows: Ints) -> Ints:
        return rows[np.unique(self._case_of[rows], return_index=True)[1]]

    @cached_property
    def _case_of(self) -> Ints:
        places, place_of = indexed([solve[2:4] for solve in self.solves])
        lower, higher = np.sort([self["agent1"], self["agent2"]], axis=0).astype(np.int64)
        agents = int(higher.max()) + 1
        pair = (self.instance_of * agents + lower) * agents + higher
        cases: Ints = pair * len(places) + place_of[self.solve_of]
        return cases

    @cached_property
    def _terms(self) -> Terms:
        entitlements, money_rates = (self._settings.get(name) for name in ("entitlements", "money_rates"))
        return Terms.read((), ("1", "2"), entitlements, money_rates, None, None, None)

    def _welfares_over(self, divisors: Pair) -> tuple[Floats, Floats]:
        """Each welfare over the divisor of its agent, whichever order the row has them in."""
        is_sampled_order, (first, second) = self["agent1"] < self["agent2"], map(float, divisors)
        return (
            self["welfare1"] / np.where(is_sampled_order, first, second),
            self["welfare2"] / np.where(is_sampled_order, second, first),
        )
