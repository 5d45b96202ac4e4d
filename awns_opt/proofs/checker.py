"""Check a proof that a division of items between two agents is optimal, or that none qualifies.

    python3 -I -S checker.py PROOF.json

The exit code is 0 if the proof holds, 1 if it does not, and 2 if the file is no proof at all.

This file stands alone and computes exactly. models/proofs.md defines its words, gives the format,
and proves what it relies on. The argument is this: every plan that would refute the claim lies in
one of a few *cases*, which the checker derives itself. The proof's *steps* split and narrow each
case without losing a plan, until nothing is left of it. So no plan refutes the claim.

The sections, in order. `check`, in the last one, is the place to start.

    1. Refusals               the two ways to say no
    2. Size limits            they bound time and memory, and can only refuse
    3. Reading                JSON in, typed records out
    4. Sums and constraints   the seven sums of a plan, and inequalities over them
    5. The line               the instance in whole numbers, and the procedure
    6. The model              the figures of a plan, and which plans qualify
    7. Regions and cases      the plans that would refute the claim
    8. Steps                  the seven rules of inference
    9. The verdict            the whole check, and the claim in words
"""

import hashlib
import io
import json
import math
import re
import sys
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from operator import add, le, mul, sub
from pathlib import Path
from typing import Any, NamedTuple

# ======================================================================================================
# 1. Refusals
# ======================================================================================================


class RefusedError(Exception):
    """The proof does not hold."""


class NoProofError(RefusedError):
    """It is no proof file at all."""


def require(holds: object, reason: str, error: type[RefusedError] = RefusedError) -> None:
    if not holds:
        raise error(reason)


# ======================================================================================================
# 2. Size limits. No argument depends on them, except that `ratio_key` needs VALUE_BITS.
# ======================================================================================================

MOST_BYTES = 2**25
MOST_TOKENS = 2_000_000  # of the characters [ { and , in the file
MOST_ITEMS = 100_000
MOST_DIGITS = 150  # of a numerator or a denominator that is written as text
NUMBER_LIMIT = 2**512  # whole numbers and common denominators are below this
COEFFICIENT_LIMIT = 2**1024  # the numbers of a combination are below this
VALUE_BITS = 64  # of a value, price or cost in whole units
NASH_BITS_LIMIT = 300_000
MOST_WORK = 100_000_000  # numbers handled in all
MOST_HELD = 2_000_000  # numbers held at once
WORK_PER_CALL = 100


def is_small_enough(data: bytes) -> bool:
    """Whether a file with these bytes may be parsed."""
    tokens = data.count(b"[") + data.count(b"{") + data.count(b",")
    return len(data) <= MOST_BYTES and tokens <= MOST_TOKENS


def require_small_nash_welfare(line: "Line") -> None:
    unit = line.standing_unit
    bits = (unit.numerator * unit.denominator * (line.no_limit + 1)).bit_length()
    require(bits * (line.power1 + line.power2) < NASH_BITS_LIMIT, "nash has too many digits")


def require_small_combination(numbers: list[int]) -> None:
    largest = max(abs(number) for number in numbers)
    require(largest < COEFFICIENT_LIMIT, "a combination has too many digits")


class Meter:
    """Counts roughly how many numbers the steps handle and hold. Each `charge_` prices one operation."""

    def __init__(self) -> None:
        self.work = 0

    def spend(self, numbers: int, held: int = 0) -> None:
        self.work += numbers + WORK_PER_CALL
        require(self.work <= MOST_WORK, f"it takes more than {MOST_WORK:,} operations")
        require(held <= MOST_HELD, f"it holds more than {MOST_HELD:,} numbers at once")

    def charge_places(self, places: int) -> None:
        self.spend(20 * places)

    def charge_combination(self, node: "Node", places: int) -> None:
        self.spend(20 * (node.constraint_count + places))

    def charge_powers(self, exponent: int, base: int) -> None:
        bits = exponent * base.bit_length()
        self.spend(bits**2 // 8192)

    def charge_uses(self, places: int, combinations: int) -> None:
        self.spend(0, held=3 * places * combinations)

    def charge_states(self, states: int, combinations: int) -> None:
        numbers = states * combinations
        self.spend(5 * numbers, held=numbers)

    def charge_stack(self, stack: list["Node"]) -> None:
        held = sum(len(node.cuts) + 3 * len(node.open_fates) + 8 * node.constraint_count for node in stack)
        self.spend(held // 4, held)


# ======================================================================================================
# 3. Reading. It checks types, lengths and ranges, and draws no conclusions.
# ======================================================================================================

Number = int | Fraction

# The fate of an item: it is sold, or goes to an agent. The last two also stand for the agents.
SOLD = 0
AGENT1 = 1
AGENT2 = 2
FATES = (SOLD, AGENT1, AGENT2)

# The criteria by which plans are ranked, and the three of each problem in their order.
LEAST_D = "least d"
LEAST_RHO = "least rho"
LEAST_COST = "least cost"
MOST_TOTAL = "most total welfare"
MOST_NASH = "most Nash welfare"
MOST_LOW = "highest standing of the worse-off"
MOST_HIGH = "highest standing of the better-off"
RANKINGS = {
    "d": (LEAST_D, MOST_TOTAL, LEAST_COST),
    "rho": (LEAST_RHO, MOST_TOTAL, LEAST_COST),
    "d-c": (LEAST_COST, LEAST_D, MOST_TOTAL),
    "rho-c": (LEAST_COST, LEAST_RHO, MOST_TOTAL),
    "nash": (MOST_NASH, LEAST_D, LEAST_COST),
    "maximin": (MOST_LOW, MOST_HIGH, LEAST_COST),
}
FAMILIES = {"aw": "the plans that the procedure makes", "cut": "all cuts", "any": "all partitions"}

# The keys of the instance and of the problem that may be left out, with their defaults.
TERMS = {"point_value": 1, "entitlements": [1, 1], "money_rates": [1, 1], "cash": 0, "can_pay": [0, 0]}
OPTIONS = {"max_d": None, "max_rho": None, "at_least": None, "envy_free": False, "pareto_optimal": False}

# The kinds of step, and how many arguments each takes.
KINDS = {"bound": 1, "cut": 1, "item": 2, "count": 1, "round": 1, "tangent": 3, "exhaust": 1}

NUMBER_AS_TEXT = re.compile(rf"-?[0-9]{{1,{MOST_DIGITS}}}(/[0-9]{{1,{MOST_DIGITS}}})?")


class Instance(NamedTuple):
    agents: list[str]
    items: list[str]
    u1: list[Number]
    u2: list[Number]
    prices: list[Number]
    costs: list[Number | None]  # None is "inf": the item is not for sale
    budget: Number | None  # None is "inf"
    point_value: Number
    entitlements: list[Number]
    money_rates: list[Number]
    cash: Number
    can_pay: list[Number]
    assigned: dict[str, int]  # from an item to AGENT1 or AGENT2


class Problem(NamedTuple):
    name: str  # a key of RANKINGS
    family: str  # a key of FAMILIES
    max_d: Number | None
    max_rho: Number | None
    at_least: list[Number]  # the least welfare of each agent
    envy_free: bool
    pareto_optimal: bool


class Plan(NamedTuple):
    sold: list[str]
    bundle1: list[str]
    bundle2: list[str]


class Claim(NamedTuple):
    plan: Plan | None  # None claims that no plan qualifies
    rank: list[str]  # the first number of the plan's rank, or all three
    rivals: list[Plan]  # at most one; under `pareto_optimal`, what it dominates refutes nothing


class Multipliers(NamedTuple):
    """One for each constraint of a node. None of them is negative."""

    halting: int
    others: list[int]


class BoundStep(NamedTuple):
    multipliers: Multipliers


class CutStep(NamedTuple):
    cut: int


class ItemStep(NamedTuple):
    place: int
    fate: int


class CountStep(NamedTuple):
    sales: int


class RoundStep(NamedTuple):
    multipliers: Multipliers


class TangentStep(NamedTuple):
    slope1: int  # at least 1
    slope2: int  # at least 1
    limit: int


class ExhaustStep(NamedTuple):
    combinations: list[Multipliers]  # at least one


Step = BoundStep | CutStep | ItemStep | CountStep | RoundStep | TangentStep | ExhaustStep


class Proof(NamedTuple):
    instance: Instance
    problem: Problem
    claim: Claim
    steps: dict[str, list[Step]]  # under the name of each case


def load(path: str | Path) -> Any:
    """The JSON value in a file."""
    try:
        with Path(path).open("rb") as file:
            return parse(file.read(MOST_BYTES + 1))
    except OSError as error:
        raise NoProofError(error.strerror) from None


def parse(data: bytes) -> Any:
    """The JSON value in the bytes of a file."""
    try:
        require(is_small_enough(data), "it is too large", NoProofError)
        return json.loads(data, object_pairs_hook=without_repeated_keys)
    except (ValueError, RecursionError) as error:
        raise NoProofError(f"it is broken or too deeply nested JSON: {error}") from None


def without_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    require(len(entries) == len(pairs), "a key is repeated", NoProofError)
    return entries


def read_object(value: Any) -> dict[str, Any]:
    require(isinstance(value, Mapping), "an object is missing")
    return dict(value)


def read_entries(value: Any, needed: set[str], defaults: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """An object that has the needed keys, with the defaults filled in, and no other key."""
    defaults = defaults or {}
    entries = {**defaults, **read_object(value)}
    require(entries.keys() == needed | defaults.keys(), "a key is missing or unknown")
    return entries


def read_list(value: Any, length: int | None = None) -> list[Any]:
    require(type(value) is list, "a list is missing")
    require(length is None or len(value) == length, "a list has the wrong length")
    return list(value)


def read_names(value: Any, length: int | None = None) -> list[str]:
    names = read_list(value, length)
    require(all(type(name) is str for name in names), "a name is not a text")
    require(len(set(names)) == len(names), "names must differ")
    return names


def read_flag(value: Any) -> bool:
    require(type(value) is bool, "a flag is neither true nor false")
    return bool(value)


def read_whole(value: Any, least: int = 0) -> int:
    # `isinstance` would let true and false pass for 1 and 0.
    require(type(value) is int and least <= value < NUMBER_LIMIT, "a step needs a whole number in its range")
    return int(value)


def read_number(value: Any, *, may_be_negative: bool = False) -> Number:
    """A whole number, or a text such as "3/2". Never a float."""
    if type(value) is int and 0 <= value < NUMBER_LIMIT:
        return value
    is_exact = type(value) in (int, str) and NUMBER_AS_TEXT.fullmatch(str(value))
    require(is_exact, "a number is inexact or too long")
    require(not re.search("/0+$", str(value)), "a denominator is 0")
    number = Fraction(value)
    require(number >= 0 or may_be_negative, "only a value may be negative")
    return number


def read_number_or_inf(value: Any) -> Number | None:
    return None if value == "inf" else read_number(value)


def read_pair(value: Any) -> list[Number]:
    """A number for each agent."""
    return [read_number(each) for each in read_list(value, 2)]


def read_instance(value: Any) -> Instance:
    needed = {"agents", "items", "u1", "u2", "prices", "costs", "budget"}
    given = read_entries(value, needed, {**TERMS, "assigned": {}})
    agents = read_names(given["agents"], 2)
    items = read_names(given["items"])
    count = len(items)
    require(0 < count <= MOST_ITEMS, "there are no items, or too many")
    instance = Instance(
        agents=agents,
        items=items,
        u1=[read_number(each, may_be_negative=True) for each in read_list(given["u1"], count)],
        u2=[read_number(each, may_be_negative=True) for each in read_list(given["u2"], count)],
        prices=[read_number(each) for each in read_list(given["prices"], count)],
        costs=[read_number_or_inf(each) for each in read_list(given["costs"], count)],
        budget=read_number_or_inf(given["budget"]),
        point_value=read_number(given["point_value"]),
        entitlements=read_pair(given["entitlements"]),
        money_rates=read_pair(given["money_rates"]),
        cash=read_number(given["cash"]),
        can_pay=read_pair(given["can_pay"]),
        assigned=read_assigned(given["assigned"], items, agents),
    )
    divisors = [instance.point_value, *instance.entitlements, *instance.money_rates]
    require(min(divisors) > 0, "entitlements, rates and the point value must be above 0")
    return instance


def read_assigned(value: Any, items: list[str], agents: list[str]) -> dict[str, int]:
    assigned = read_object(value)
    require(assigned.keys() <= set(items), "an assigned item is unknown")
    require(all(agent in agents for agent in assigned.values()), "an item is assigned to an unknown agent")
    return {item: AGENT1 if agent == agents[0] else AGENT2 for item, agent in assigned.items()}


def read_problem(value: Any) -> Problem:
    given = read_entries(value, {"problem", "plans"}, OPTIONS)
    problem = Problem(
        name=given["problem"],
        family=given["plans"],
        max_d=None if given["max_d"] is None else read_number(given["max_d"]),
        max_rho=None if given["max_rho"] is None else read_number(given["max_rho"]),
        at_least=[0, 0] if given["at_least"] is None else read_pair(given["at_least"]),
        envy_free=read_flag(given["envy_free"]),
        pareto_optimal=read_flag(given["pareto_optimal"]),
    )
    require(problem.name in list(RANKINGS), "the problem is unknown")
    require(problem.family in list(FAMILIES), "the family is unknown")
    has_max_d = problem.max_d is not None
    has_max_rho = problem.max_rho is not None
    require(has_max_d == (problem.name == "d-c"), "max_d goes with d-c, which needs it")
    require(has_max_rho == (problem.name == "rho-c"), "max_rho goes with rho-c, which needs it")
    has_cap = problem.name in ("d-c", "rho-c")
    require(not (problem.pareto_optimal and has_cap), "pareto_optimal does not go with the problem")
    return problem


def read_plan(value: Any) -> Plan:
    given = read_entries(value, {"sold", "bundles"})
    bundle1, bundle2 = read_list(given["bundles"], 2)
    return Plan(read_names(given["sold"]), read_names(bundle1), read_names(bundle2))


def read_claim(value: Any, rivals: Any) -> Claim:
    given = read_entries(value, {"status", "plan", "rank"})
    is_infeasible = given == {"status": "infeasible", "plan": None, "rank": None}
    most_rivals = 0 if is_infeasible else 1
    require(len(read_list(rivals)) <= most_rivals, "there are too many rivals")
    if is_infeasible:
        return Claim(plan=None, rank=[], rivals=[])
    require(given["status"] == "optimal", "the claim is of no known kind")
    rank = read_list(given["rank"])
    require(len(rank) in (1, 3), "a rank has one number or three")
    return Claim(read_plan(given["plan"]), rank, [read_plan(rival) for rival in rivals])


def read_multipliers(value: Any) -> Multipliers:
    numbers = [read_whole(each) for each in read_list(value)]
    require(numbers, "a list of multipliers is empty")
    halting, *others = numbers
    return Multipliers(halting, others)


def read_step(value: Any) -> Step:
    step = read_list(value)
    require(step and step[0] in list(KINDS), "a step is of no known kind")
    kind, *arguments = step
    require(len(arguments) == KINDS[kind], "a step has too many or too few arguments")
    if kind == "bound":
        return BoundStep(read_multipliers(*arguments))
    if kind == "cut":
        return CutStep(read_whole(*arguments))
    if kind == "item":
        place, fate = arguments
        require(read_whole(fate) in FATES, "a fate is 0, 1 or 2")
        return ItemStep(read_whole(place), fate)
    if kind == "count":
        return CountStep(read_whole(*arguments))
    if kind == "round":
        return RoundStep(read_multipliers(*arguments))
    if kind == "tangent":
        slope1, slope2, limit = arguments
        return TangentStep(read_whole(slope1, least=1), read_whole(slope2, least=1), read_whole(limit))
    combinations = [read_multipliers(each) for each in read_list(*arguments)]
    require(combinations, "an exhaustion has no combination")
    return ExhaustStep(combinations)


def read_proof(value: Any) -> Proof:
    has_parts = type(value) is dict and value.keys() == {"format", "instance", "problem", "claim", "steps"}
    is_format_1 = has_parts and type(value["format"]) is int and value["format"] == 1
    require(is_format_1, "it is not a proof in format 1", NoProofError)
    given = read_entries(value["steps"], {"rivals", "cases"})
    cases = read_object(given["cases"])
    return Proof(
        instance=read_instance(value["instance"]),
        problem=read_problem(value["problem"]),
        claim=read_claim(value["claim"], given["rivals"]),
        steps={name: [read_step(step) for step in read_list(steps)] for name, steps in cases.items()},
    )


# ======================================================================================================
# 4. Sums and constraints
# ======================================================================================================


class Sums(NamedTuple):
    """The seven whole numbers that decide everything about a plan. Arithmetic works on each of them.

    x1 and x2 are the agents' values divided by their money rates.
    """

    pot: int = 0  # the money to be shared
    cost: int = 0  # of the sales
    own1: int = 0  # agent 1's bundle in x1, less what agent 1 can pay
    other2: int = 0  # the same in x2
    own2: int = 0  # agent 2's bundle in x2, less what agent 2 can pay
    other1: int = 0  # the same in x1
    sales: int = 0  # the number of items sold

    def __add__(self, other: "Sums") -> "Sums":  # type: ignore[override]
        return Sums(*map(add, self, other))

    def __sub__(self, other: "Sums") -> "Sums":
        return Sums(*map(sub, self, other))

    def __rmul__(self, factor: int) -> "Sums":  # type: ignore[override]
        return Sums(*[factor * number for number in self])

    def __neg__(self) -> "Sums":
        return -1 * self


# A *form* is a linear function of the sums, such as 2 * OWN1 - POT. It has a whole coefficient for each.
Form = Sums
ZERO = Form()
POT = Form(pot=1)
COST = Form(cost=1)
OWN1 = Form(own1=1)
OWN2 = Form(own2=1)
OTHER1 = Form(other1=1)
OTHER2 = Form(other2=1)
SALES = Form(sales=1)


def evaluate(form: Form, sums: Sums) -> int:
    return int(sum(map(mul, form, sums)))


class Constraint(NamedTuple):
    """form <= limit"""

    form: Form
    limit: int


def not_above(form: Form, limit: int) -> Constraint:
    """form <= limit, in lowest terms. Sums are whole, so the limit rounds down."""
    divisor = math.gcd(*form) or 1
    reduced = Form(*[coefficient // divisor for coefficient in form])
    return Constraint(reduced, limit // divisor)


def not_below(form: Form, limit: int) -> Constraint:
    """form >= limit"""
    return not_above(-form, -limit)


def meets(sums: Sums, constraints: Iterable[Constraint]) -> bool:
    return all(evaluate(constraint.form, sums) <= constraint.limit for constraint in constraints)


# ======================================================================================================
# 5. The line
# ======================================================================================================


class WholeNumbers(NamedTuple):
    """The instance's numbers as whole multiples of `unit`, and its costs as those of `cost_unit`."""

    unit: Fraction
    values1: list[int]  # x1, the values over agent 1's money rate
    values2: list[int]  # x2
    prices: list[int]
    cash: int
    can_pay1: int
    can_pay2: int
    cost_unit: Fraction
    costs: list[int]
    budget: int


def divided(numbers: list[Number], divisor: Number) -> list[Number]:
    if divisor == 1:
        return numbers
    return [Fraction(number) / divisor for number in numbers]


def in_common_unit(*lists: list[Number]) -> tuple[Fraction, list[list[int]]]:
    """The largest unit of which all these numbers are whole multiples, and those multiples."""
    scale = 1
    for denominator in {number.denominator for numbers in lists for number in numbers}:
        scale = math.lcm(scale, denominator)
        require(scale < NUMBER_LIMIT, "the numbers have too many denominators")
    scaled = [[number.numerator * scale // number.denominator for number in numbers] for numbers in lists]
    divisor = math.gcd(*[math.gcd(*numbers) for numbers in scaled]) or 1
    multiples = [[number // divisor for number in numbers] for numbers in scaled]
    largest = max(max(map(abs, numbers)) for numbers in multiples)
    require(largest < 2**VALUE_BITS, "a number spans too many units")
    return Fraction(divisor, scale), multiples


def in_whole_numbers(instance: Instance) -> WholeNumbers:
    """Values over the agent's money rate, and money over the point value, are comparable."""
    rate1, rate2 = instance.money_rates
    unit, (values1, values2, prices, (cash,), (can_pay1, can_pay2)) = in_common_unit(
        divided(instance.u1, rate1),
        divided(instance.u2, rate2),
        divided(instance.prices, instance.point_value),
        divided([instance.cash], instance.point_value),
        divided(instance.can_pay, instance.point_value),
    )
    # An item that is not for sale never adds its cost, so 0 may stand for it.
    cost_unit, (costs,) = in_common_unit([0 if cost is None else cost for cost in instance.costs])
    budget = sum(costs)
    if instance.budget is not None:
        budget = min(budget, instance.budget // cost_unit)
    return WholeNumbers(unit, values1, values2, prices, cash, can_pay1, can_pay2, cost_unit, costs, budget)


class Good(NamedTuple):
    """An item on the line, in whole units. For a debt it is the good of being free of that debt."""

    name: str
    value1: int  # the size of x1
    value2: int  # the size of x2
    price: int
    cost: int
    for_sale: bool
    is_debt: bool


def ratio_key(good: Good) -> int:
    """A whole number that is ordered like the higher value over the lower. It sorts faster than a fraction.

    Values are below 2^64, so two different ratios differ by more than 2^-128 and get different keys.
    """
    high = good.value1
    low = good.value2
    if high < low:
        high, low = low, high
    if high == low:
        return 0  # the least ratio, 1, which is also that of 0 and 0
    if low == 0:
        return 1 << (4 * VALUE_BITS)  # infinite: above every other key
    return (high << (2 * VALUE_BITS)) // low


class Line:
    """The instance in whole numbers: goods at *places* from 0, and the sums that no fate of a good changes.

    The goods before the `border` start with agent 1 and the others with agent 2. The nearer a good is to
    the border, the sooner the procedure hands it over.
    """

    def __init__(self, instance: Instance) -> None:
        numbers = in_whole_numbers(instance)
        self.items = instance.items
        self.unit = numbers.unit
        self.cost_unit = numbers.cost_unit
        self.budget = numbers.budget
        self._weigh_agents(instance)
        self._lay_out(instance, numbers)
        self.prices = [good.price for good in self.goods]
        self.costs = [good.cost for good in self.goods]
        self.values1 = [good.value1 for good in self.goods]
        self.values2 = [good.value2 for good in self.goods]
        self.places_for_sale = [place for place, good in enumerate(self.goods) if good.for_sale]
        self.swings = [self.weight1 * good.value1 + self.weight2 * good.value2 for good in self.goods]

        # An agent's *lead* is how far it is ahead while neither has any of the pot. Its *surplus* is what is
        # left of that once the other agent has the whole pot.
        self.lead1 = self.weight1 * OWN1 - self.weight2 * OWN2
        self.lead2 = -self.lead1
        self.surplus1 = self.lead1 - self.weight2 * POT
        self.surplus2 = self.lead2 - self.weight1 * POT

        # No lead or surplus of any plan reaches this number in size.
        money = [*numbers.prices, numbers.cash, numbers.can_pay1, numbers.can_pay2]
        sizes = map(abs, [*self.start, *numbers.values1, *numbers.values2, *money])
        self.no_limit = (self.weight1 + self.weight2) * (1 + sum(sizes))

    def _weigh_agents(self, instance: Instance) -> None:
        """Entitlements get a mean of 1. The powers p : q are e1 : e2, the weights r1 / e1 : r2 / e2."""
        given1, given2 = instance.entitlements
        self.entitlement1 = Fraction(2 * given1, given1 + given2)
        self.entitlement2 = Fraction(2 * given2, given1 + given2)
        self.power1, self.power2 = (self.entitlement1 / self.entitlement2).as_integer_ratio()
        rate1, rate2 = instance.money_rates
        worth1 = rate1 / self.entitlement1
        worth2 = rate2 / self.entitlement2
        self.weight1, self.weight2 = (worth1 / worth2).as_integer_ratio()
        self.standing_unit = self.unit * worth1 / (self.weight1 * (self.weight1 + self.weight2))

    def _lay_out(self, instance: Instance, numbers: WholeNumbers) -> None:
        """Each item is assigned, or becomes a good. `start` takes all that is the same in every plan."""
        # What an agent can pay leaves its bundle and joins the pot.
        self.start = Sums(pot=numbers.cash)
        self.start += numbers.can_pay1 * Sums(pot=1, own1=-1, other2=-1)
        self.start += numbers.can_pay2 * Sums(pot=1, own2=-1, other1=-1)
        self.assigned = dict(instance.assigned)
        goods = []
        for item, name in enumerate(instance.items):
            value1 = numbers.values1[item]
            value2 = numbers.values2[item]
            price = numbers.prices[item]
            cost = numbers.costs[item]
            is_negative = value1 < 0 or value2 < 0
            if is_negative:
                require(price == 0, "an item worth less than 0 has a price")
            if value1 * value2 < 0 and name not in self.assigned:
                self.assigned[name] = AGENT1 if value1 > 0 else AGENT2

            if name not in self.assigned and not is_negative:
                for_sale = instance.costs[item] is not None
                goods.append(Good(name, value1, value2, price, cost, for_sale, False))
            elif name not in self.assigned:
                # Both bundles start with the debt, and whoever gets the good is rid of it.
                self.start += Sums(own1=value1, other2=value2, own2=value2, other1=value1)
                goods.append(Good(name, -value1, -value2, price, cost, for_sale=False, is_debt=True))
            elif self.assigned[name] == AGENT1:
                self.start += Sums(own1=value1, other2=value2)
            else:
                self.start += Sums(own2=value2, other1=value1)

        goods.sort(key=ratio_key)  # equal ratios stay in the order of the file
        goods1 = [good for good in goods if good.value1 > good.value2]
        goods2 = [good for good in goods if good.value1 <= good.value2]
        self.goods = [*reversed(goods1), *goods2]
        self.border = len(goods1)

    def added_by(self, fates: Mapping[int, int]) -> Sums:
        """What these places add to the sums if they have these fates."""
        sold = [place for place, fate in fates.items() if fate == SOLD]
        bundle1 = [place for place, fate in fates.items() if fate == AGENT1]
        bundle2 = [place for place, fate in fates.items() if fate == AGENT2]
        return Sums(
            pot=sum([self.prices[place] for place in sold]),
            cost=sum([self.costs[place] for place in sold]),
            own1=sum([self.values1[place] for place in bundle1]),
            other2=sum([self.values2[place] for place in bundle1]),
            own2=sum([self.values2[place] for place in bundle2]),
            other1=sum([self.values1[place] for place in bundle2]),
            sales=len(sold),
        )

    def sums_of(self, fates: list[int]) -> Sums:
        """The sums of the plan that has these fates along the line."""
        return self.start + self.added_by(dict(enumerate(fates)))

    def procedure(self, sold: Iterable[int]) -> list[int]:
        """The fates along the line that Adjusted Winner gives if the goods at these places are sold."""
        fates = [AGENT1 if place < self.border else AGENT2 for place in range(len(self.goods))]
        for place in sold:
            fates[place] = SOLD
        sums = self.sums_of(fates)
        if evaluate(self.lead1, sums) > 0:
            receiver = AGENT2
            lead = evaluate(self.lead1, sums)
            surplus = evaluate(self.surplus1, sums)
            order = range(self.border - 1, -1, -1)
        else:
            receiver = AGENT1
            lead = evaluate(self.lead2, sums)
            surplus = evaluate(self.surplus2, sums)
            order = range(self.border, len(self.goods))
        for place in order:
            if fates[place] == SOLD:
                continue
            if surplus <= 0:
                break  # the pot makes up for the lead
            if self.swings[place] > lead:
                break  # the good would have to be split
            fates[place] = receiver
            lead -= self.swings[place]
            surplus -= self.swings[place]
        return fates


# ======================================================================================================
# 6. The model
# ======================================================================================================


class Side:
    """The plans in which one agent is `ahead`, or with None the level ones. Here every figure is a form.

    Standings count in `line.standing_unit`. Shares and welfares count in `line.unit / parts`.
    """

    def __init__(self, line: Line, ahead: int | None) -> None:
        parts = line.weight1 + line.weight2
        if ahead == AGENT1:
            self.constraints = [not_below(line.surplus1, 1)]
            share1 = ZERO
        elif ahead == AGENT2:
            self.constraints = [not_below(line.surplus2, 1)]
            share1 = parts * POT
        else:
            self.constraints = [not_above(line.surplus1, 0), not_above(line.surplus2, 0)]
            share1 = -line.surplus1  # the share of the pot that makes the two standings equal
        share2 = parts * POT - share1

        welfare1 = parts * OWN1 + share1
        welfare2 = parts * OWN2 + share2
        self.total = welfare1 + welfare2
        self.standing1 = line.weight1 * welfare1
        self.standing2 = line.weight2 * welfare2
        self.low = self.standing2 if ahead == AGENT1 else self.standing1
        self.high = self.standing1 if ahead == AGENT1 else self.standing2
        self.d = self.high - self.low

        # Each has the sign of that agent's envy.
        self.envy1 = line.power1 * (parts * OTHER1 + share2) - line.power2 * welfare1
        self.envy2 = line.power2 * (parts * OTHER2 + share1) - line.power1 * welfare2

    def rho_against(self, numerator: int, denominator: int) -> Form:
        """A form with the sign of rho - numerator / denominator, since rho = high / low and low > 0."""
        return denominator * self.high - numerator * self.low


class Figures(NamedTuple):
    """The values of a side's forms for one plan."""

    standing1: int
    standing2: int
    low: int
    high: int
    total: int
    cost: int


class Model:
    """A problem on an instance: which plans qualify, and how they rank."""

    def __init__(self, instance: Instance, problem: Problem) -> None:
        self.line = Line(instance)
        self.problem = problem
        if problem.name == "nash":
            require_small_nash_welfare(self.line)
        self.level = Side(self.line, ahead=None)
        self.ahead1 = Side(self.line, ahead=AGENT1)
        self.ahead2 = Side(self.line, ahead=AGENT2)

    def conditions(self, side: Side) -> list[Constraint]:
        """A plan of the family meets these exactly if it is on this side and qualifies."""
        line = self.line
        problem = self.problem
        min_welfare1, min_welfare2 = problem.at_least
        min_standing1 = math.ceil(min_welfare1 / line.entitlement1 / line.standing_unit)
        min_standing2 = math.ceil(min_welfare2 / line.entitlement2 / line.standing_unit)
        constraints = [
            not_below(side.standing1, max(1, min_standing1)),  # a welfare must also be above 0
            not_below(side.standing2, max(1, min_standing2)),
            not_above(COST, line.budget),
            *side.constraints,
        ]
        if problem.envy_free:
            constraints.append(not_above(side.envy1, 0))
            constraints.append(not_above(side.envy2, 0))
        if problem.max_d is not None:
            constraints.append(not_above(side.d, problem.max_d // line.standing_unit))
        if problem.max_rho is not None:
            excess = side.rho_against(problem.max_rho.numerator, problem.max_rho.denominator)
            constraints.append(not_above(excess, 0))
        return constraints

    def fates_of(self, plan: Plan) -> list[int]:
        """The fates along the line. The plan must be a partition that the instance allows."""
        line = self.line
        listed = [*plan.sold, *plan.bundle1, *plan.bundle2]
        is_partition = len(listed) == len(line.items) and set(listed) == set(line.items)
        require(is_partition, "a plan must list each item once")
        fate_of = dict.fromkeys(plan.sold, SOLD)
        fate_of |= dict.fromkeys(plan.bundle1, AGENT1)
        fate_of |= dict.fromkeys(plan.bundle2, AGENT2)
        for name, agent in line.assigned.items():
            require(fate_of[name] == agent, "a plan ignores an assignment")
        fates = []
        for good in line.goods:
            fate = fate_of[good.name]
            if fate == SOLD:
                require(good.for_sale, "a plan sells what is not for sale")
            elif good.is_debt:
                fate = AGENT2 if fate == AGENT1 else AGENT1  # the other agent is free of the debt
            fates.append(fate)
        return fates

    def replay(self, plan: Plan) -> Figures:
        """The figures of a plan, which must be of the family and qualify."""
        fates = self.fates_of(plan)
        if self.problem.family == "cut":
            owners = [fate for fate in fates if fate != SOLD]
            require(owners == sorted(owners), "no cut gives a plan")
        if self.problem.family == "aw":
            sold = [place for place, fate in enumerate(fates) if fate == SOLD]
            require(fates == self.line.procedure(sold), "the procedure makes another plan")
        sums = self.line.sums_of(fates)
        (side,) = [side for side in (self.level, self.ahead1, self.ahead2) if meets(sums, side.constraints)]
        require(meets(sums, self.conditions(side)), "a plan breaks a condition")
        return Figures(
            standing1=evaluate(side.standing1, sums),
            standing2=evaluate(side.standing2, sums),
            low=evaluate(side.low, sums),
            high=evaluate(side.high, sums),
            total=evaluate(side.total, sums),
            cost=sums.cost,
        )

    def rank(self, figures: Figures) -> list[str]:
        """The three numbers by which the problem ranks a plan, in the units of the file."""
        line = self.line
        numbers = {
            LEAST_D: line.standing_unit * (figures.high - figures.low),
            LEAST_RHO: Fraction(figures.high, figures.low),
            LEAST_COST: line.cost_unit * figures.cost,
            MOST_TOTAL: line.unit * figures.total / (line.weight1 + line.weight2),
            MOST_LOW: line.standing_unit * figures.low,
            MOST_HIGH: line.standing_unit * figures.high,
        }
        if self.problem.name == "nash":
            welfare1 = line.entitlement1 * line.standing_unit * figures.standing1
            welfare2 = line.entitlement2 * line.standing_unit * figures.standing2
            numbers[MOST_NASH] = welfare1**line.power1 * welfare2**line.power2
        return [as_text(numbers[criterion]) for criterion in RANKINGS[self.problem.name]]


def as_text(number: Fraction) -> str:
    """Such as "3" or "3/2". It goes through Decimal because `str` refuses very long whole numbers."""
    numerator = f"{Decimal(number.numerator):f}"
    denominator = f"{Decimal(number.denominator):f}"
    return numerator if denominator == "1" else f"{numerator}/{denominator}"


# ======================================================================================================
# 7. Regions and cases
# ======================================================================================================


class Halting(NamedTuple):
    """The constraint that the procedure halts at the cut. It is the only one that depends on the cut.

    At a cut that has a *pivot*, the good at that place is unsold, and form <= its swing - 1.
    At any other cut, form <= `line.no_limit`, which every plan meets.
    """

    form: Form
    pivots: Mapping[int, int]  # from a cut to a place

    def limit(self, line: Line, cut: int) -> int:
        if cut in self.pivots:
            return line.swings[self.pivots[cut]] - 1
        return line.no_limit


class Node(NamedTuple):
    """A set of plans. It holds a plan if all of this is true:

    - One of the `cuts` gives the plan, and the plan meets `halting` at that cut. Over the family `any`,
      cut 0 gives every plan.
    - The plan meets the `constraints`. They put it on the `side`, and make both standings positive.
    - standing1 ^ power1 * standing2 ^ power2 >= `min_product`.
    - If `cut_is_chosen`: each place in `open_fates` has one of the fates listed there, and the plan's
      sums are `settled` plus what those places add. There is then just one cut.
    """

    side: Side
    cuts: Sequence[int]
    halting: Halting
    constraints: list[Constraint]
    min_product: int = 0
    cut_is_chosen: bool = False
    open_fates: Mapping[int, tuple[int, ...]] = {}
    settled: Sums = Sums()

    @property
    def constraint_count(self) -> int:
        """With the halting constraint."""
        return 1 + len(self.constraints)

    def meeting(self, *constraints: Constraint) -> "Node":
        """The plans of this node that also meet these constraints."""
        return self._replace(constraints=[*self.constraints, *constraints])


def regions(model: Model) -> dict[str, Node]:
    """Nodes that together hold every qualifying plan of the family."""
    if model.problem.family == "aw":
        return regions_of_the_procedure(model)
    cuts = range(len(model.line.goods) + 1) if model.problem.family == "cut" else range(1)
    anywhere = Halting(ZERO, pivots={})
    return {
        "level": Node(model.level, cuts, anywhere, model.conditions(model.level)),
        "1 ahead": Node(model.ahead1, cuts, anywhere, model.conditions(model.ahead1)),
        "2 ahead": Node(model.ahead2, cuts, anywhere, model.conditions(model.ahead2)),
    }


def regions_of_the_procedure(model: Model) -> dict[str, Node]:
    """The four ways in which the procedure can end, by the halting lemma.

    Cut k lies between places k - 1 and k. It moves down from the border while agent 1 gives, and up
    while agent 2 gives.
    """
    line = model.line
    border = line.border
    end = len(line.goods)
    return {
        # Agent 1 stays ahead. Its next good would have to be split, lead1 < swing, or it has none left.
        "1 gives, ahead": Node(
            side=model.ahead1,
            cuts=range(border + 1),
            halting=Halting(line.lead1, pivots={cut: cut - 1 for cut in range(1, border + 1)}),
            constraints=model.conditions(model.ahead1),
        ),
        # Agent 1 had a surplus before its last good moved, surplus1 + swing > 0, or it gave nothing.
        "1 gives, level": Node(
            side=model.level,
            cuts=range(border + 1),
            halting=Halting(-line.surplus1, pivots={cut: cut for cut in range(border)}),
            constraints=[*model.conditions(model.level), not_below(line.lead1, 0)],
        ),
        # Agent 2 stays ahead. Its next good would have to be split, lead2 < swing, or it has none left.
        "2 gives, ahead": Node(
            side=model.ahead2,
            cuts=range(border, end + 1),
            halting=Halting(line.lead2, pivots={cut: cut for cut in range(border, end)}),
            constraints=model.conditions(model.ahead2),
        ),
        # Agent 2 had a surplus before its last good moved, surplus2 + swing > 0, or it gave nothing.
        "2 gives, level": Node(
            side=model.level,
            cuts=range(border, end + 1),
            halting=Halting(-line.surplus2, pivots={cut: cut - 1 for cut in range(border + 1, end + 1)}),
            constraints=[*model.conditions(model.level), not_below(line.lead2, 0)],
        ),
    }


def compared_in(model: Model, node: Node, claimed: Figures, criterion: str, margin: int) -> Node:
    """The plans of the node that are no worse than the claimed plan (margin 0), or better (margin 1).

    All that is compared is whole, so "better" is "better by at least 1".
    """
    side = node.side
    if criterion == MOST_NASH:
        product = claimed.standing1**model.line.power1 * claimed.standing2**model.line.power2
        return node._replace(min_product=product + margin)
    if criterion == LEAST_D:
        return node.meeting(not_above(side.d, claimed.high - claimed.low - margin))
    if criterion == LEAST_RHO:
        return node.meeting(not_above(side.rho_against(claimed.high, claimed.low), -margin))
    if criterion == LEAST_COST:
        return node.meeting(not_above(COST, claimed.cost - margin))
    if criterion == MOST_TOTAL:
        return node.meeting(not_below(side.total, claimed.total + margin))
    if criterion == MOST_LOW:
        return node.meeting(not_below(side.low, claimed.low + margin))
    assert criterion == MOST_HIGH
    return node.meeting(not_below(side.high, claimed.high + margin))


def better_in(model: Model, node: Node, claimed: Figures, number: int) -> Node:
    """The plans of the node that are better in this number of the rank (from 1), and no worse before it."""
    *earlier, deciding = RANKINGS[model.problem.name][:number]
    for criterion in earlier:
        node = compared_in(model, node, claimed, criterion, margin=0)
    return compared_in(model, node, claimed, deciding, margin=1)


def as_much_as(node: Node, plan: Figures) -> Node:
    """The plans of the node that give each agent at least as much as this plan."""
    return node.meeting(
        not_below(node.side.standing1, plan.standing1),
        not_below(node.side.standing2, plan.standing2),
    )


def dominating(node: Node, plan: Figures) -> Node:
    """The plans of the node that give each agent as much as this plan, and both together more."""
    both = node.side.standing1 + node.side.standing2
    return as_much_as(node, plan).meeting(not_below(both, plan.standing1 + plan.standing2 + 1))


def not_dominated_by(nodes: dict[str, Node], plan: Figures) -> dict[str, Node]:
    """What this plan does not dominate gives agent 1 more, or agent 2 more, or both as much."""
    parts = {}
    for name, node in nodes.items():
        parts[f"{name}, 1 more"] = node.meeting(not_below(node.side.standing1, plan.standing1 + 1))
        parts[f"{name}, 2 more"] = node.meeting(not_below(node.side.standing2, plan.standing2 + 1))
        parts[f"{name}, as much"] = as_much_as(node, plan)
    return parts


def cases_of(model: Model, claim: Claim) -> dict[str, Node]:
    """Nodes that together hold every plan that would refute the claim. The claimed plan is checked here."""
    if claim.plan is None:
        return regions(model)
    claimed = model.replay(claim.plan)
    rivals = [model.replay(rival) for rival in claim.rivals]
    require(claim.rank == model.rank(claimed)[: len(claim.rank)], "the plan has another rank")

    cases = {}
    for name, region in regions(model).items():
        contenders = {"": region}  # under what their cases' names end with
        if model.problem.pareto_optimal:
            cases[f"{name}; dominating"] = dominating(region, claimed)
            for plan in [claimed, *rivals]:
                contenders = not_dominated_by(contenders, plan)
        for number in range(1, len(claim.rank) + 1):
            for ending, node in contenders.items():
                cases[f"{name}; better in number {number}{ending}"] = better_in(model, node, claimed, number)
    return cases


# ======================================================================================================
# 8. Steps
# ======================================================================================================


def contributions(form: Form, line: Line, places: Collection[int]) -> tuple[list[int], list[int], list[int]]:
    """What the good at each of these places adds to the form: a list for each fate, in the order of FATES."""
    pot, cost, own1, other2, own2, other1, sales = form
    prices, costs, values1, values2 = line.prices, line.costs, line.values1, line.values2
    if_sold = [pot * prices[place] + cost * costs[place] + sales for place in places]
    with_agent1 = [own1 * values1[place] + other2 * values2[place] for place in places]
    with_agent2 = [own2 * values2[place] + other1 * values1[place] for place in places]
    return if_sold, with_agent1, with_agent2


class Combination(NamedTuple):
    """The sum of a node's constraints, each times its multiplier. Its limit depends on the cut.

    No multiplier is negative, so a plan that the node holds at a cut has form <= the limit at that cut.
    """

    form: Form
    halting: Halting
    halting_multiplier: int
    other_limits: int  # the part of the limit that is the same at every cut

    def limit_at(self, line: Line, cut: int) -> int:
        if self.halting_multiplier == 0:
            return self.other_limits
        return self.other_limits + self.halting_multiplier * self.halting.limit(line, cut)


class Slack(NamedTuple):
    """A combination at the chosen cut. It says: the uses of a plan's fates add up to at most `room`.

    The *room* is what the combination has to spare if each open place takes the fate that adds least.
    A fate's *use* is how much more it adds than that, so no use is negative.
    """

    room: int
    uses: list[list[int]]  # for each open place, for each of its open fates


class Rules:
    """A method for each kind of step. It returns nodes that together hold all plans of the given node."""

    def __init__(self, model: Model, meter: Meter) -> None:
        self.line = model.line
        self.ignores_cuts = model.problem.family == "any"
        self.meter = meter

    def refute(self, name: str, case: Node, steps: list[Step]) -> None:
        """Show that a case holds no plan. Each step replaces the top node of a stack, until it is empty."""
        stack = [case]
        for number, step in enumerate(steps, start=1):
            require(stack, f"step {number} of '{name}' has no node")
            left = self.take(stack.pop(), step)
            stack.extend(reversed(left))  # the first of them is on top
            self.meter.charge_stack(stack)
        require(not stack, f"the steps leave '{name}' open")

    def take(self, node: Node, step: Step) -> list[Node]:
        match step:
            case BoundStep(multipliers) if node.cut_is_chosen:
                return self.bound_fates(node, multipliers)
            case BoundStep(multipliers):
                return self.bound_cuts(node, multipliers)
            case CutStep(cut):
                return self.cut(node, cut)
            case ItemStep(place, fate):
                return self.item(node, place, fate)
            case CountStep(sales):
                return self.count(node, sales)
            case RoundStep(multipliers):
                return self.round(node, multipliers)
            case TangentStep(slope1, slope2, limit):
                return self.tangent(node, slope1, slope2, limit)
            case ExhaustStep(combinations):
                return self.exhaust(node, combinations)

    def combine(self, node: Node, multipliers: Multipliers, places: int = 0) -> Combination:
        """`places` only tells the meter over how many places the combination will be used."""
        self.meter.charge_combination(node, places)
        require(len(multipliers.others) == len(node.constraints), "each constraint needs one multiplier")
        form = multipliers.halting * node.halting.form
        limit = 0
        for multiplier, constraint in zip(multipliers.others, node.constraints, strict=True):
            if multiplier != 0:
                form += multiplier * constraint.form
                limit += multiplier * constraint.limit
        require_small_combination([*form, limit])
        return Combination(form, node.halting, multipliers.halting, limit)

    def slack(self, node: Node, multipliers: Multipliers) -> Slack:
        """room = limit - form(settled) - the sum over the open places of their least contributions."""
        require(node.cut_is_chosen, "a step needs a single cut")
        (cut,) = node.cuts
        combination = self.combine(node, multipliers, len(node.open_fates))
        room = combination.limit_at(self.line, cut) - evaluate(combination.form, node.settled)
        by_fate = contributions(combination.form, self.line, node.open_fates)
        uses = []
        for index, fates in enumerate(node.open_fates.values()):
            added = [by_fate[fate][index] for fate in fates]
            least = min(added)
            room -= least
            uses.append([amount - least for amount in added])
        return Slack(room, uses)

    def with_fates(self, node: Node, fates_at: Mapping[int, tuple[int, ...]]) -> Node:
        """The node with these fates in place of its open ones. A place with just one becomes settled."""
        decided = {place: fates[0] for place, fates in fates_at.items() if len(fates) == 1}
        still_open = {place: fates for place, fates in fates_at.items() if len(fates) > 1}
        return node._replace(open_fates=still_open, settled=node.settled + self.line.added_by(decided))

    def bound_cuts(self, node: Node, multipliers: Multipliers) -> list[Node]:
        """Before a cut is chosen: keep cut k only if least(k) <= the combination's limit at k.

        least(k) is the form's value if each good takes the fate that adds least, out of its sale and
        its owner at cut k. The pivot may count as sold here. No plan at cut k has a lower value.
        """
        places = range(len(self.line.goods))
        combination = self.combine(node, multipliers, len(places))
        # The least that each good adds if it is before the cut, and if it is after it.
        if_sold, if_before, if_after = contributions(combination.form, self.line, places)
        for place in self.line.places_for_sale:
            sold = if_sold[place]
            if sold < if_before[place]:
                if_before[place] = sold
            if sold < if_after[place]:
                if_after[place] = sold
        if self.ignores_cuts:
            if_before = if_after = list(map(min, if_before, if_after))

        # All goods are after cut 0. From cut k to cut k + 1, only the good at place k changes over.
        least_at_0 = evaluate(combination.form, self.line.start) + sum(if_after)
        changes = map(sub, if_before, if_after)
        least = list(accumulate(changes, initial=least_at_0))
        cuts = [cut for cut in node.cuts if least[cut] <= combination.limit_at(self.line, cut)]
        return [node._replace(cuts=cuts)] if cuts else []

    def bound_fates(self, node: Node, multipliers: Multipliers) -> list[Node]:
        """At the chosen cut: keep a fate only if its use <= room. If room < 0, no plan is left.

        A plan's uses add up to at most the room, and none is negative.
        """
        room, uses = self.slack(node, multipliers)
        if room < 0:
            return []
        fitting = {}
        for (place, fates), its_uses in zip(node.open_fates.items(), uses, strict=True):
            fitting[place] = tuple([fate for index, fate in enumerate(fates) if its_uses[index] <= room])
        return [self.with_fates(node, fitting)]

    def cut(self, node: Node, cut: int) -> list[Node]:
        """The plan's cut = this cut, or it is one of the node's other cuts.

        The first node opens every fate that this cut allows, whatever the given node had settled.
        """
        self.meter.charge_places(len(self.line.goods))
        pivot = node.halting.pivots.get(cut)
        allowed = {}
        for place, good in enumerate(self.line.goods):
            owners: tuple[int, ...]
            if self.ignores_cuts:
                owners = (AGENT1, AGENT2)
            elif place < cut:
                owners = (AGENT1,)
            else:
                owners = (AGENT2,)
            may_be_sold = good.for_sale and place != pivot
            allowed[place] = (SOLD, *owners) if may_be_sold else owners
        chosen = node._replace(cuts=[cut], cut_is_chosen=True, settled=self.line.start)
        here = self.with_fates(chosen, allowed)
        other_cuts = [other for other in node.cuts if other != cut]
        return [here, node._replace(cuts=other_cuts)] if other_cuts else [here]

    def item(self, node: Node, place: int, fate: int) -> list[Node]:
        """The fate at this place = this fate, or it is one of the place's other open fates."""
        self.meter.charge_places(len(node.open_fates))
        require(place in node.open_fates, "a step names a place that is not open")
        # An open place has at least two fates, so one or more are left.
        other_fates = tuple(other for other in node.open_fates[place] if other != fate)
        with_it = self.with_fates(node, {**node.open_fates, place: (fate,)})
        without_it = self.with_fates(node, {**node.open_fates, place: other_fates})
        return [with_it, without_it]

    def count(self, node: Node, sales: int) -> list[Node]:
        """The number of items sold is <= sales, or it is >= sales + 1."""
        return [node.meeting(not_above(SALES, sales)), node.meeting(not_below(SALES, sales + 1))]

    def round(self, node: Node, multipliers: Multipliers) -> list[Node]:
        """At the chosen cut: add the constraint form <= limit - (room mod g).

        g is the greatest common divisor of the uses, or 1 if they are all 0.
        A plan's uses add up to a multiple of g that is at most the room, so at most room - (room mod g).
        """
        room, uses = self.slack(node, multipliers)
        divisor = math.gcd(*[use for its_uses in uses for use in its_uses]) or 1
        (cut,) = node.cuts
        combination = self.combine(node, multipliers)
        limit = combination.limit_at(self.line, cut)
        return [node.meeting(not_above(combination.form, limit - room % divisor))]

    def tangent(self, node: Node, slope1: int, slope2: int, limit: int) -> list[Node]:
        """Add the constraint slope1 * standing1 + slope2 * standing2 >= limit + 1.

        Let p and q be the powers. By the inequality of the means, a plan that breaks it has

            standing1^p * standing2^q <= (limit / (p + q))^(p + q) * (p / slope1)^p * (q / slope2)^q

        That bound must be below the node's `min_product`, so that the node holds no such plan.
        """
        p = self.line.power1
        q = self.line.power2
        self.meter.charge_powers(p + q, slope1 + slope2 + limit)
        numerator = limit ** (p + q) * p**p * q**q
        denominator = (p + q) ** (p + q) * slope1**p * slope2**q
        require(numerator < node.min_product * denominator, "a tangent excludes a plan that may be better")
        form = slope1 * node.side.standing1 + slope2 * node.side.standing2
        return [node.meeting(not_below(form, limit + 1))]

    def exhaust(self, node: Node, combinations: list[Multipliers]) -> list[Node]:
        """At the chosen cut: no choice of open fates has its uses <= room in all these combinations."""
        require(not self.survivors(node, combinations), "a plan survives the exhaustion")
        return []

    def survivors(self, node: Node, combinations: list[Multipliers]) -> list[tuple[int, ...]]:
        """Try the open fates place by place. A *state* is the room that is left in each combination.

        For each plan of the node there is always a state that has as much room left as that plan, in
        every combination. So if no state survives, the node has no plan.
        """
        self.meter.charge_uses(len(node.open_fates), len(combinations))
        slacks = [self.slack(node, multipliers) for multipliers in combinations]
        rooms = tuple(slack.room for slack in slacks)
        states = [rooms] if min(rooms) >= 0 else []

        # A place's choices: for each of its open fates, the uses in all combinations.
        places = []
        for index in range(len(node.open_fates)):
            by_combination = [slack.uses[index] for slack in slacks]
            places.append(list(zip(*by_combination, strict=True)))
        # Any order is sound. Taking the largest uses of the last combination first keeps the states few.
        places.sort(key=lambda choices: -max(uses[-1] for uses in choices))

        for choices in places:
            self.meter.charge_states(len(states) * len(choices), len(combinations))
            reached = []
            for uses in choices:
                for state in states:
                    left = tuple(map(sub, state, uses))
                    if min(left) >= 0:
                        reached.append(left)
            states = thinned(reached)
        return states


def thinned(states: list[tuple[int, ...]]) -> list[tuple[int, ...]]:
    """In falling order, drop each state that has no more room anywhere than the last one kept."""
    kept: list[tuple[int, ...]] = []
    for state in sorted(states, reverse=True):
        is_covered = kept and all(map(le, state, kept[-1]))
        if not is_covered:
            kept.append(state)
    return kept


# ======================================================================================================
# 9. The verdict
# ======================================================================================================

MOST_NAMES_SHOWN = 10  # of each bundle, and of the sold items
MOST_LETTERS_SHOWN = 60  # of a name


def check(document: Any, meter: Meter | None = None) -> str:
    """The claim in words, if this JSON value proves it. Otherwise it raises `RefusedError`."""
    try:
        proof = read_proof(document)
        model = Model(proof.instance, proof.problem)
        cases = cases_of(model, proof.claim)
        require(proof.steps.keys() == cases.keys(), "a case is missing or unknown")
        rules = Rules(model, meter or Meter())
        for name, case in cases.items():
            rules.refute(name, case, proof.steps[name])
        return in_words(proof, document)
    except (TypeError, ValueError, LookupError, AttributeError, ArithmeticError, RecursionError) as error:
        # Input that no test above foresees is refused too.
        raise RefusedError(f"it is malformed ({type(error).__name__})") from None


def in_words(proof: Proof, document: dict[str, Any]) -> str:
    """One line. Digests, options and terms are taken from the `document`, as it spells them."""
    scope = f"{proof.problem.name} over {FAMILIES[proof.problem.family]}"
    for key, default in OPTIONS.items():
        option = document["problem"].get(key, default)
        if option is not default:
            scope += f", {key} {json.dumps(option)}"

    instance = document["instance"]
    facts = f"Instance {digest(instance)} has {len(proof.instance.items):,} items"
    for key in ("budget", *TERMS):
        if key in instance:
            facts += f", {key} {json.dumps(instance[key])}"
    if proof.instance.assigned:
        facts += f", {len(proof.instance.assigned):,} assigned"

    if proof.claim.plan is None:
        return f"for {scope}, no plan qualifies. {facts}."
    praise = "best among the undominated" if proof.problem.pareto_optimal else "optimal"
    verdict = f"plan {digest(document['claim']['plan'])} is {praise}: {rank_in_words(proof)}"
    return f"for {scope}, {verdict}. {plan_in_words(proof.claim.plan, proof.instance.agents)}. {facts}."


def digest(part: Any) -> str:
    return hashlib.sha256(json.dumps(part, sort_keys=True).encode()).hexdigest()


def rank_in_words(proof: Proof) -> str:
    pairs = zip(RANKINGS[proof.problem.name], proof.claim.rank, strict=False)
    words = ", then ".join(f"{criterion} {number}" for criterion, number in pairs)
    return f"{words} (ties are not proved)" if len(proof.claim.rank) == 1 else words


def plan_in_words(plan: Plan, agents: list[str]) -> str:
    agent1, agent2 = agents
    gets1 = f"{quoted(agent1)} gets {listing(plan.bundle1)}"
    gets2 = f"{quoted(agent2)} gets {listing(plan.bundle2)}"
    return f"{gets1}; {gets2}; sold: {listing(plan.sold)}"


def listing(names: list[str]) -> str:
    shown = ", ".join(quoted(name) for name in names[:MOST_NAMES_SHOWN])
    if len(names) > MOST_NAMES_SHOWN:
        return f"{shown} and {len(names) - MOST_NAMES_SHOWN:,} more"
    return shown or "nothing"


def quoted(name: str) -> str:
    """`repr` spells out control codes and quotes, so a name cannot steer a terminal or pose as a verdict."""
    shown = repr(name[:MOST_LETTERS_SHOWN])
    return f"{shown}..." if len(name) > MOST_LETTERS_SHOWN else shown


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name may have letters that the encoding lacks. A terminal gets escapes, and a file gets UTF-8.
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace")
    try:
        require(len(sys.argv) == 2, "usage: python3 checker.py PROOF.json", NoProofError)
        print("Verified:", check(load(sys.argv[1])))
    except RefusedError as refusal:
        print("NOT verified:", refusal)
        sys.exit(2 if isinstance(refusal, NoProofError) else 1)
