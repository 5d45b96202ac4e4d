"""Check a proof that a division is optimal, or that none qualifies: python3 checker.py PROOF.json

This file stands alone and computes exactly. It takes the instance, the problem and the claimed plan from the
proof, and derives all else. models/proofs.md has the format, and shows why each step is sound.
"""

import hashlib
import json
import math
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, compress, product
from operator import add, le, mul, sub
from pathlib import Path
from typing import Any, NamedTuple

MOST_BYTES, MOST_TOKENS, MOST_ITEMS, LARGEST = 1 << 25, 2_000_000, 100_000, 1 << 512
MOST_WORK, MOST_HELD = 100_000_000, 2_000_000  # numbers handled in all, and held at once
SOLD, FIRST, SECOND = FATES = 0, 1, 2
D, RHO, TOTAL, CHEAP, NASH = "least d", "least rho", "most total welfare", "least cost", "most Nash welfare"
LOW, HIGH = "highest standing of the worse-off", "highest standing of the better-off"
RANKINGS = {"d": (D, TOTAL, CHEAP), "rho": (RHO, TOTAL, CHEAP), "d-c": (CHEAP, D, TOTAL)}
RANKINGS |= {"rho-c": (CHEAP, RHO, TOTAL), "nash": (NASH, D, CHEAP), "maximin": (LOW, HIGH, CHEAP)}
KINDS = ("bound", "cut", "item", "count", "round", "tangent", "exhaust")
FAMILIES = {"aw": "the plans that the procedure makes", "cut": "all cuts", "any": "all partitions"}
TERMS = {"point_value": 1, "entitlements": [1, 1], "money_rates": [1, 1], "cash": 0, "can_pay": [0, 0]}
OPTIONS = {"max_d": None, "max_rho": None, "at_least": None, "envy_free": False, "pareto_optimal": False}

# A plan has eight sums. A *form* has a weight for each, and as a *row* it says that its value is at most 0.
# Fate f adds to sums 2f and 2f + 1. OTHER1 is agent 1's value for what agent 2 has, and ONE is always 1.
Form = tuple[int, ...]
POT, COST, HELD1, OTHER2, HELD2, OTHER1, SALES, ONE = ((0,) * at + (1,) + (0,) * (7 - at) for at in range(8))


class RefusedError(Exception):
    """The proof does not hold."""


class NoProofError(RefusedError):
    """It is no proof file at all."""


def require(holds: object, reason: str, error: type[RefusedError] = RefusedError) -> None:
    if not holds:
        raise error(reason)


def whole(value: Any, least: int = 0) -> int:
    require(type(value) is int and least <= value < LARGEST, "a step needs a whole number in its range")
    return int(value)


def number(value: Any, *, signed: bool = False) -> Any:
    if type(value) is not int or not 0 <= value < LARGEST:
        spelled = type(value) in (int, str) and re.fullmatch(r"-?[0-9]{1,150}(/[0-9]{1,150})?", str(value))
        require(spelled, "a number is inexact or too long")
        require((value := Fraction(value)) >= 0 or signed, "only a value may be negative")
    return value


def listed(value: Any, length: int | None = None) -> list[Any]:
    require(type(value) is list and length in (None, len(value)), "a list is missing or has the wrong length")
    return list(value)


def entries(value: Any, needed: str, defaults: dict[str, Any]) -> dict[str, Any]:
    require({*needed.split()} <= value.keys() <= {*needed.split(), *defaults}, "a key is missing or unknown")
    return {**defaults, **value}


def form(*terms: tuple[int, Form]) -> Form:
    return tuple(sum(times * term[at] for times, term in terms) for at in range(len(ONE)))


def dot(weights: Form, sums: Sequence[int]) -> int:
    return int(sum(map(mul, weights, sums)))


def at_most(left: Form, limit: int, sign: int = 1) -> Form:
    """The row sign * left <= limit. Sums are whole, so it may be divided by a common divisor and rounded."""
    divisor = math.gcd(*left[:-1]) or 1
    return *(sign * weight // divisor for weight in left[:-1]), -((limit - sign * left[-1]) // divisor)


def at_least(left: Form, floor: int) -> Form:
    return at_most(left, -floor, -1)


def in_steps(*columns: tuple[list[Any], Any]) -> tuple[Fraction, list[list[int]]]:
    """Each column over its divisor, as whole multiples of the largest unit that they share."""
    exact, scale = [column if by == 1 else [Fraction(x) / by for x in column] for column, by in columns], 1
    for denominator in (x.denominator for column in exact for x in column if type(x) is not int):
        require((scale := math.lcm(scale, denominator)) < LARGEST, "the numbers have too many denominators")
    scaled = [[x.numerator * scale // x.denominator for x in column] for column in exact]
    divisor = math.gcd(*(math.gcd(*column) for column in scaled)) or 1
    require(all(max(map(abs, column)) < divisor << 64 for column in scaled), "a number spans too many steps")
    return Fraction(divisor, scale), [[x // divisor for x in column] for column in scaled]


class Dispute:
    """The instance as goods at the places of a line, in whole `unit`s of price and `cost_unit`s."""

    def __init__(self, instance: Any) -> None:
        given = entries(instance, "agents items u1 u2 prices costs budget", TERMS | {"assigned": {}})
        self.names, agents, promised = listed(given["items"]), listed(given["agents"], 2), given["assigned"]
        require(0 < (count := len(self.names)) <= MOST_ITEMS, "there are no items, or too many")
        for names in (self.names, agents):
            require({*map(type, names)} == {str} and len({*names}) == len(names), "names must differ")
        require(promised.keys() <= {*self.names}, "an assigned item is unknown")
        pairs = (listed(given[key], 2) for key in ("entitlements", "money_rates", "can_pay"))
        shares, rates, stakes = ([*map(number, pair)] for pair in pairs)
        worth = number(given["point_value"])
        require(min(worth, *shares, *rates) > 0, "entitlements, rates and the point value must be above 0")
        self.dues = [Fraction(2 * share, sum(shares)) for share in shares]
        self.powers = (self.dues[0] / self.dues[1]).as_integer_ratio()
        w1, w2 = self.weights = (rates[0] / self.dues[0] / (rates[1] / self.dues[1])).as_integer_ratio()

        u1, u2 = ([number(x, signed=True) for x in listed(given[key], count)] for key in ("u1", "u2"))
        money = [*map(number, [*listed(given["prices"], count), given["cash"]]), *stakes]
        self.unit, (x1, x2, prices) = in_steps((u1, rates[0]), (u2, rates[1]), (money, worth))
        self.step = self.unit * rates[0] / self.dues[0] / w1 / (w1 + w2)  # what a form's 1 is in standing
        charges, budget = listed(given["costs"], count), given["budget"]
        self.cost_unit, (costs,) = in_steps(([0 if x == "inf" else number(x) for x in charges], 1))
        self.budget = sum(costs) if budget == "inf" else min(sum(costs), number(budget) // self.cost_unit)
        self.start = [sum(prices[count:]), 0, -prices[-2], -prices[-2], -prices[-1], -prices[-1], 0, 1]
        self.fixed, self.debts = dict[int, int](), set[int]()
        for item, (name, one, two) in enumerate(zip(self.names, x1, x2, strict=True)):
            require(min(one, two) >= 0 or not prices[item], "an item worth less than 0 has a price")
            if name in promised or one * two < 0:
                owner = self.fixed[item] = 1 + (agents.index(promised[name]) if name in promised else one < 0)
                self.start[2 * owner] += one if owner == FIRST else two
                self.start[2 * owner + 1] += two if owner == FIRST else one
            elif one + two < 0:  # a debt is the good of being free of it, with both starting that much lower
                self.debts.add(item)
                x1[item], x2[item] = -one, -two
                self.start[2:6] = map(add, self.start[2:6], (one, two, two, one))

        def ratio(item: int) -> int:
            # Two different ratios of numbers below 2^64 differ by more than 2^-128, so this order is exact.
            low, high = sorted((x1[item], x2[item]))
            return 0 if low == high else (high << 128) // low if low else 1 << 256

        moves = sorted((item for item in range(count) if item not in self.fixed), key=ratio)
        first, second = [i for i in moves if x1[i] > x2[i]], [i for i in moves if x1[i] <= x2[i]]
        self.line, self.border = first[::-1] + second, len(first)
        self.for_sale = [charges[item] != "inf" and item not in self.debts for item in self.line]
        self.gains = [[column[item] for item in self.line] for column in (prices, costs, x1, x2, x2, x1)]
        self.swings: list[int] = [w1 * x1[item] + w2 * x2[item] for item in self.line]
        # Each agent's lead, what the whole pot leaves of it, and a number that neither passes in size.
        self.leads = {FIRST: form((w1, HELD1), (-w2, HELD2)), SECOND: form((-w1, HELD1), (w2, HELD2))}
        self.gaps = {a: form((1, self.leads[a]), (-w, POT)) for a, w in ((FIRST, w2), (SECOND, w1))}
        self.no_limit: int = (w1 + w2) * sum(map(abs, [*self.start, *x1, *x2, *prices]))

    def added(self, sums: Sequence[int], fates: dict[int, int]) -> list[int]:
        """The sums once these places have these fates."""
        places = [[at for at, has in fates.items() if has == fate] for fate in FATES]
        more = [sum(map(gains.__getitem__, places[k // 2])) for k, gains in enumerate(self.gains)]
        return [*map(add, sums, [*more, len(places[SOLD]), 0])]

    def procedure(self, sold: list[bool]) -> list[int]:
        fates = [SOLD if gone else FIRST if at < self.border else SECOND for at, gone in enumerate(sold)]
        sums = self.added(self.start, dict(enumerate(fates)))
        giver = FIRST if dot(self.leads[FIRST], sums) > 0 else SECOND
        lead, gap = dot(self.leads[giver], sums), dot(self.gaps[giver], sums)
        for at in range(self.border - 1, -1, -1) if giver == FIRST else range(self.border, len(sold)):
            if not sold[at]:
                if gap <= 0 or self.swings[at] > lead:
                    break
                fates[at], lead, gap = 3 - giver, lead - self.swings[at], gap - self.swings[at]
        return fates


class Side:
    """With agent 1 ahead, agent 2 ahead, or neither (0), every figure of a plan is a form."""

    def __init__(self, dispute: Dispute, ahead: int) -> None:
        (w1, w2), (p, q), parts, gaps = dispute.weights, dispute.powers, sum(dispute.weights), dispute.gaps
        taken = {FIRST: form(), SECOND: form((parts, POT)), 0: form((-1, gaps[FIRST]))}[ahead]  # 1's share
        one, two = form((parts, HELD1), (1, taken)), form((parts, HELD2), (parts, POT), (-1, taken))
        self.total, self.standings = form((1, one), (1, two)), (form((w1, one)), form((w2, two)))
        self.low, self.high = self.standings[::-1] if ahead == FIRST else self.standings
        self.d = form((1, self.high), (-1, self.low))
        self.envies = [form((p * parts, OTHER1), (p * parts, POT), (-p, taken), (-q, one))]
        self.envies += [form((q * parts, OTHER2), (q, taken), (-p, two))]
        self.rows = [at_least(gaps[ahead], 1)] if ahead else [at_most(gap, 0) for gap in gaps.values()]

    def measures(self, low: int, high: int) -> dict[str, Form]:
        """Less is better. Rho is measured against high / low, and Nash welfare is not linear."""
        most = {TOTAL: self.total, LOW: self.low, HIGH: self.high}
        least = {D: self.d, RHO: form((low, self.high), (-high, self.low)), CHEAP: COST}
        return least | {name: form((-1, each)) for name, each in most.items()}


class Node(NamedTuple):
    """The plans on a side, at one of `cuts`, that meet `rows` and whose standings' product reaches `nash`.

    At a cut in `pivots`, that place is unsold and row 0 need only be below its swing. At any other, row 0
    says nothing. Once there is one cut, `places` has the fates that are still open, and `sums` all the rest.
    """

    side: Side
    cuts: Sequence[int]
    pivots: dict[int, int]
    rows: list[Form]
    nash: int = 0
    places: dict[int, list[int]] | None = None
    sums: Sequence[int] = ()

    def meeting(self, *rows: Form) -> "Node":
        return self._replace(rows=[*self.rows, *rows])


class Problem:
    def __init__(self, dispute: Dispute, problem: Any) -> None:
        self.dispute, self.given = dispute, entries(problem, "problem plans", OPTIONS)
        self.name, self.plans, on_front = (self.given[key] for key in ("problem", "plans", "pareto_optimal"))
        require(self.name in RANKINGS and self.plans in FAMILIES, "the problem or the family is unknown")
        require(type(on_front) is type(self.given["envy_free"]) is bool, "a flag is neither true nor false")
        for cap, owner in (("max_d", "d-c"), ("max_rho", "rho-c")):
            fits = self.name != owner if self.given[cap] is None else self.name == owner and not on_front
            require(fits, "an option does not go with the problem")
        bits = math.prod([*dispute.step.as_integer_ratio(), dispute.no_limit + 1]).bit_length()
        require(self.name != "nash" or bits * sum(dispute.powers) < 300_000, "nash has too many digits")
        self.sides = [Side(dispute, ahead) for ahead in (0, FIRST, SECOND)]

    def conditions(self, side: Side) -> list[Form]:
        """The rows of a qualifying plan on this side."""
        dispute, given = self.dispute, self.given
        floors = [0, 0] if given["at_least"] is None else map(number, listed(given["at_least"], 2))
        least = [max(1, math.ceil(floor / dispute.dues[a] / dispute.step)) for a, floor in enumerate(floors)]
        rows = [*map(at_least, side.standings, least)]
        rows += [at_most(COST, dispute.budget), *side.rows]
        rows += [at_most(envy, 0) for envy in side.envies if given["envy_free"]]
        if self.name == "d-c":
            rows.append(at_most(side.d, number(given["max_d"]) // dispute.step))
        if self.name == "rho-c":
            high, low = number(given["max_rho"]).as_integer_ratio()
            rows.append(at_most(side.measures(low, high)[RHO], 0))
        return rows

    def replay(self, plan: Any) -> tuple[Side, list[int]]:
        """The side and the sums of a plan, which must qualify."""
        dispute, plan = self.dispute, entries(plan, "sold bundles", {})
        groups = [*map(listed, [plan["sold"], *listed(plan["bundles"], 2)])]
        named = {name: fate for fate, names in enumerate(groups) for name in names if type(name) is str}
        require(sum(map(len, groups)) == len(dispute.names), "a plan must list each item once")
        owners = [named[name] for name in dispute.names]
        require(all(owners[item] == to for item, to in dispute.fixed.items()), "a plan ignores an assignment")
        sold = [owners[item] == SOLD for item in dispute.line]
        require(all(map(le, sold, dispute.for_sale)), "a plan sells what is not for sale")
        fates = [3 - owners[item] if item in dispute.debts else owners[item] for item in dispute.line]
        kept, sums = [fate for fate in fates if fate], dispute.added(dispute.start, dict(enumerate(fates)))
        require(self.plans != "cut" or kept == sorted(kept), "a plan is not a cut")
        require(self.plans != "aw" or fates == dispute.procedure(sold), "the procedure makes another plan")
        (side,) = (side for side in self.sides if all(dot(row, sums) <= 0 for row in side.rows))
        require(all(dot(row, sums) <= 0 for row in self.conditions(side)), "a plan breaks a condition")
        return side, sums

    def rank(self, side: Side, sums: list[int]) -> list[str]:
        dispute, low, high = self.dispute, dot(side.low, sums), dot(side.high, sums)
        figures = {D: dispute.step * (high - low), LOW: dispute.step * low, HIGH: dispute.step * high}
        figures |= {RHO: Fraction(high, low), CHEAP: dispute.cost_unit * dot(COST, sums)}
        figures[TOTAL] = dispute.unit * dot(side.total, sums) / sum(dispute.weights)
        if self.name == "nash":
            welfares = (dispute.step * dispute.dues[a] * dot(side.standings[a], sums) for a in (0, 1))
            figures[NASH] = math.prod(map(pow, welfares, dispute.powers))
        ratios = (map(Decimal, figures[name].as_integer_ratio()) for name in RANKINGS[self.name])
        return [f"{top:f}/{bottom:f}".removesuffix("/1") for top, bottom in ratios]  # of any length

    def regions(self) -> Iterator[tuple[str, Node]]:
        """Together they hold every qualifying plan of the family."""
        dispute, count, border = self.dispute, len(self.dispute.line), self.dispute.border
        if self.plans != "aw":
            cuts = range(count + 1 if self.plans == "cut" else 1)
            for name, side in zip(("level", "1 ahead", "2 ahead"), self.sides, strict=True):
                yield name, Node(side, cuts, {}, [form(), *self.conditions(side)])
            return
        for giver, own in ((FIRST, range(border)), (SECOND, range(border, count))):
            cuts, lead, gap = range(own.start, own.stop + 1), dispute.leads[giver], dispute.gaps[giver]
            left, right = {at + 1: at for at in own}, {at: at for at in own}  # the place beside each cut
            upcoming, latest = (left, right) if giver == FIRST else (right, left)
            ahead, level = self.sides[giver], self.sides[0]
            yield f"{giver} gives, ahead", Node(ahead, cuts, upcoming, [lead, *self.conditions(ahead)])
            rows = [form((-1, gap)), *self.conditions(level), at_least(lead, 0)]
            yield f"{giver} gives, level", Node(level, cuts, latest, rows)

    def cases(self, plans: list[tuple[Side, list[int]]], depth: int) -> Iterator[tuple[str, Node]]:
        """Together they hold every plan that would refute the claim for the first plan. Then come rivals."""
        (own, sums), points = plans[0], [[dot(each, its) for each in side.standings] for side, its in plans]
        low, high = sorted(points[0])
        nash = math.prod(map(pow, points[0], self.dispute.powers)) if self.name == "nash" else 0
        limits = {name: dot(each, sums) for name, each in own.measures(low, high).items()}
        for region, node in self.regions():
            (first, second), measures, escapes = node.side.standings, node.side.measures(low, high), []
            for one, two in points if self.given["pareto_optimal"] else []:
                # A plan that this point does not dominate gives one agent more, or both as much.
                ways = {", 1 more": [at_least(first, one + 1)], ", 2 more": [at_least(second, two + 1)]}
                escapes.append(ways | {", as much": [at_least(first, one), at_least(second, two)]})
            if escapes:
                rows = [*escapes[0][", as much"], at_least(form((1, first), (1, second)), low + high + 1)]
                yield f"{region}; dominating", node.meeting(*rows)
            for level, words in product(range(depth), product(*escapes)):
                rows = [row for ways, word in zip(escapes, words, strict=True) for row in ways[word]]
                for at, name in enumerate(RANKINGS[self.name][: level + 1]):
                    rows += [] if name == NASH else [at_most(measures[name], limits[name] - (at == level))]
                better = node.meeting(*rows)._replace(nash=nash and nash + (level == 0))
                yield f"{region}; better in number {level + 1}{''.join(words)}", better


class Steps:
    """A method for each kind of step. It returns nodes that hold all the plans of the given one."""

    def __init__(self, problem: Problem) -> None:
        self.dispute, self.is_free, self.work = problem.dispute, problem.plans == "any", 0

    def spend(self, numbers: int, held: int = 0) -> None:
        self.work += numbers + 100
        require(self.work <= MOST_WORK, f"it takes more than {MOST_WORK:,} operations")
        require(held <= MOST_HELD, f"it holds more than {MOST_HELD:,} numbers at once")

    def limit(self, node: Node, cut: int) -> int:
        """Of row 0."""
        return self.dispute.swings[node.pivots[cut]] - 1 if cut in node.pivots else self.dispute.no_limit

    def weighted(self, node: Node, multipliers: Any, places: Any) -> tuple[Form, list[list[int]]]:
        """The weighted sum of the rows, and what each fate adds to it at each of these places."""
        self.spend(20 * (len(places) + len(node.rows)))
        row = form(*zip(map(whole, listed(multipliers, len(node.rows))), node.rows, strict=True))
        require(max(map(abs, row)) < LARGEST**2, "a weighted sum has too many digits")
        gains = self.dispute.gains
        parts = zip(row[0:6:2], gains[::2], row[1:6:2], gains[1::2], (row[6], 0, 0), strict=True)
        return row, [[a * x[at] + b * y[at] + sale for at in places] for a, x, b, y, sale in parts]

    def uses(self, node: Node, multipliers: Any) -> tuple[int, list[list[int]]]:
        """At one cut: the room in the weighted sum if all take their best fates, and what each fate uses."""
        require(node.places is not None, "a step needs a single cut")
        row, added = self.weighted(node, multipliers, places := node.places or {})
        values = [[added[fate][index] for fate in fates] for index, fates in enumerate(places.values())]
        least = [*map(min, values)]
        room = multipliers[0] * self.limit(node, node.cuts[0]) - dot(row, node.sums) - sum(least)
        return room, [[value - best for value in each] for each, best in zip(values, least, strict=True)]

    def narrowed(self, node: Node, places: dict[int, list[int]]) -> Node:
        sums = self.dispute.added(node.sums, {at: its[0] for at, its in places.items() if len(its) == 1})
        return node._replace(places={at: its for at, its in places.items() if len(its) > 1}, sums=sums)

    def bound(self, node: Node, multipliers: Any) -> list[Node]:
        """Drop the cuts, or at one cut the fates, for which the weighted sum of the rows has no room."""
        if node.places is not None:
            room, uses = self.uses(node, multipliers)
            fitting = map(compress, node.places.values(), ([use <= room for use in each] for each in uses))
            places = dict(zip(node.places, map(list, fitting), strict=True))
            return [self.narrowed(node, places)] if room >= 0 else []
        row, (sold, first, second) = self.weighted(node, multipliers, range(len(self.dispute.line)))
        triples = (zip(kept, sold, self.dispute.for_sale, strict=True) for kept in (first, second))
        before, after = ([sale if can and sale < own else own for own, sale, can in its] for its in triples)
        after = [*map(min, before, after)] if self.is_free else after
        least = [*accumulate(map(sub, before, after), initial=dot(row, self.dispute.start) + sum(after))]
        cuts = [cut for cut in node.cuts if least[cut] <= multipliers[0] * self.limit(node, cut)]
        return [node._replace(cuts=cuts)] if cuts else []

    def cut(self, node: Node, cut: Any) -> list[Node]:
        """The plan is at this cut, or at another."""
        self.spend(20 * len(self.dispute.line))
        others, places, pivot = [each for each in node.cuts if each != cut], {}, node.pivots.get(whole(cut))
        for at, for_sale in enumerate(self.dispute.for_sale):
            kept = [FIRST, SECOND] if self.is_free else [FIRST if at < cut else SECOND]
            places[at] = [SOLD, *kept] if for_sale and at != pivot else kept
        here = self.narrowed(node._replace(cuts=[cut], sums=self.dispute.start), places)
        return [here, node._replace(cuts=others)] if others else [here]

    def item(self, node: Any, at: Any, fate: Any) -> list[Node]:
        """The item at this place has this fate, or another."""
        self.spend(20 * len(node.places))
        chosen, others = [FATES[whole(fate)]], [each for each in node.places[whole(at)] if each != fate]
        return [self.narrowed(node, node.places | {at: fates}) for fates in (chosen, others)]

    def count(self, node: Node, most: Any) -> list[Node]:
        """At most so many items are sold, or more."""
        return [node.meeting(at_most(SALES, whole(most))), node.meeting(at_least(SALES, most + 1))]

    def round(self, node: Any, multipliers: Any) -> list[Node]:
        """Add the weighted sum of the rows, less the room that no multiple of the uses' divisor can fill."""
        room, uses = self.uses(node, multipliers)
        spare = room % (math.gcd(*(use for each in uses for use in each)) or 1)
        limit = multipliers[0] * self.limit(node, node.cuts[0]) - spare
        return [node.meeting(at_most(self.weighted(node, multipliers, [])[0], limit))]

    def tangent(self, node: Node, first: Any, second: Any, limit: Any) -> list[Node]:
        """Add the row first * V1 + second * V2 > limit, if the product is too small up to that line."""
        (p, q), first, second, limit = self.dispute.powers, whole(first, 1), whole(second, 1), whole(limit)
        self.spend(((p + q) * (first + second + limit).bit_length()) ** 2 >> 13)
        one, two = node.side.standings
        most, over = limit ** (p + q) * p**p * q**q, first**p * second**q * (p + q) ** (p + q)
        require(most < node.nash * over, "a tangent cuts off a plan that may be better")
        return [node.meeting(at_least(form((first, one), (second, two)), limit + 1))]

    def survivors(self, node: Node, sums: Any) -> list[tuple[int, ...]]:
        """The room that plans leave in these weighted sums. Of two, one that leaves no more in any may go."""
        self.spend(0, 3 * len(node.places or ()) * len(listed(sums)))
        rooms, uses = zip(*(self.uses(node, multipliers) for multipliers in sums), strict=True)
        choices = [[*zip(*each, strict=True)] for each in zip(*uses, strict=True)]
        states = [rooms] if min(rooms) >= 0 else []
        for fates in sorted(choices, key=lambda fates: -max(use[-1] for use in fates)):
            self.spend(5 * len(states) * len(fates) * len(rooms), len(states) * len(fates) * len(rooms))
            reached = [left for use in fates for old in states if min(left := tuple(map(sub, old, use))) >= 0]
            states = []
            for state in sorted(reached, reverse=True):
                if not states or not all(map(le, state, states[-1])):
                    states.append(state)
        return states

    def exhaust(self, node: Node, sums: Any) -> list[Node]:
        """No choice of the open fates has room in all these weighted sums."""
        require(not self.survivors(node, sums), "a plan survives the exhaustion")
        return []

    def hold(self, stack: list[Node]) -> None:
        held = sum(len(node.cuts) + 3 * len(node.places or ()) + 8 * len(node.rows) for node in stack)
        self.spend(held // 4, held)

    def refute(self, name: str, case: Node, steps: Any) -> None:
        """Each step takes a node off a stack and puts back what it leaves, the first on top."""
        stack = [case]
        for index, (kind, *given) in enumerate(map(listed, listed(steps)), 1):
            require(kind in KINDS and stack, f"step {index} of '{name}' is unknown or has no node")
            stack += getattr(self, kind)(stack.pop(), *given)[::-1]
            self.hold(stack)
        require(not stack, f"the steps leave '{name}' open")


def in_words(proof: dict[str, Any]) -> str:
    problem, instance, claim = OPTIONS | proof["problem"], proof["instance"], proof["claim"]
    texts = (json.dumps(part, sort_keys=True).encode() for part in (claim["plan"], instance))
    plan, data = (hashlib.sha256(text).hexdigest() for text in texts)
    options = [f", {key} {json.dumps(problem[key])}" for key in OPTIONS if problem[key] is not OPTIONS[key]]
    terms = [f", {key} {json.dumps(instance[key])}" for key in ("budget", *TERMS) if key in instance]
    terms += [f", {len(instance['assigned']):,} assigned"] if instance.get("assigned") else []
    verdict = "no plan qualifies"
    if rank := claim["rank"]:
        figures = ", then ".join(map(" ".join, zip(RANKINGS[problem["problem"]], rank, strict=False)))
        verdict = f"plan {plan} is optimal: {figures}" + " (ties are not proved)" * (len(rank) == 1)
    scope = f"{problem['problem']} over {FAMILIES[problem['plans']]}{''.join(options)}"
    return f"for {scope}, {verdict}. Instance {data} has {len(instance['items']):,} items{''.join(terms)}."


def cases_of(problem: Problem, claim: Any, rivals: Any) -> dict[str, Node]:
    """What must be refuted, once the claimed plan is replayed and has the claimed rank."""
    require(len(listed(rivals)) <= (claim["plan"] is not None), "there are too many rivals")
    if entries(claim, "status plan rank", {}) == {"status": "infeasible", "plan": None, "rank": None}:
        return dict(problem.regions())
    plans, depth = [*map(problem.replay, [claim["plan"], *rivals])], len(listed(claim["rank"]))
    require(claim["status"] == "optimal" and depth in (1, 3), "the claim is of no known kind")
    require(claim["rank"] == problem.rank(*plans[0])[:depth], "the plan has another rank")
    return dict(problem.cases(plans, depth))


def check(proof: Any, stepper: Callable[[Problem], Steps] = Steps) -> str:
    """The claim in words, if it holds."""
    fits = type(proof) is dict and proof.keys() == {"format", "instance", "problem", "claim", "steps"}
    version = proof["format"] if fits else None
    require(type(version) is int and version == 1, "it is not a proof in format 1", NoProofError)
    try:
        problem = Problem(Dispute(proof["instance"]), proof["problem"])
        steps = entries(proof["steps"], "rivals cases", {})
        cases, checker = cases_of(problem, proof["claim"], steps["rivals"]), stepper(problem)
        require(steps["cases"].keys() == cases.keys(), "a case is missing or unknown")
        for name, case in cases.items():
            checker.refute(name, case, steps["cases"][name])
        return in_words(proof)
    except (TypeError, ValueError, LookupError, AttributeError, ArithmeticError, RecursionError) as error:
        raise RefusedError(f"it is malformed ({type(error).__name__})") from None


def load(path: str | Path) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), "a key is repeated", NoProofError)
        return dict(pairs)

    try:
        with Path(path).open("rb") as file:
            data = file.read(MOST_BYTES + 1)
        is_small = len(data) <= MOST_BYTES and sum(map(data.count, b"[{,")) <= MOST_TOKENS
        require(is_small, "it is too large", NoProofError)
        return json.loads(data, object_pairs_hook=unique)
    except (OSError, ValueError, RecursionError) as error:
        cause = getattr(error, "strerror", f"it is broken or too deeply nested JSON: {error}")
        raise NoProofError(cause) from None


if __name__ == "__main__":
    try:
        require(len(sys.argv) == 2, "usage: python3 checker.py PROOF.json", NoProofError)
        print("Verified:", check(load(sys.argv[1])))
    except RefusedError as refusal:
        print("NOT verified:", refusal)
        sys.exit(2 if isinstance(refusal, NoProofError) else 1)
