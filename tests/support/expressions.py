"""Random linear expressions over a plan, for a model and, separately, for an outcome of the brute force."""

import math
import operator
from fractions import Fraction
from typing import NamedTuple

from tests.support import brute

FIGURES = ("welfare1", "welfare2", "lower_standing", "higher_standing", "revenue")
SENSES = (operator.le, operator.ge, operator.eq)


class Linear(NamedTuple):
    """Each term is a factor and a figure's name, `"cost"`, or a pair of a fate and an item's position."""

    terms: list

    def in_model(self, model):
        instance = model.instance

        def expression(what):
            if what in ("welfare1", "welfare2"):
                return model.welfare(instance.agents[int(what[-1]) - 1])
            if isinstance(what, str):
                return getattr(model, what)
            fate, item = what[0], instance.items[what[1]]
            return model.gets(instance.agents[fate - 1], item) if fate else model.sold(item)

        return sum(factor * expression(what) for factor, what in self.terms)

    def at(self, outcome, model):
        """The model gives only its instance and its two units."""
        revenue = brute.total(model.instance.prices, outcome.owners, 0)
        figures = (*outcome.welfare, min(outcome.standing), max(outcome.standing), revenue)
        values = {name: each / model.welfare_unit for name, each in zip(FIGURES, figures, strict=True)}
        values["cost"] = outcome.cost / model.cost_unit
        assert all(value.denominator == 1 for value in values.values())
        return sum(
            Fraction(str(factor)) * (values[what] if what in values else outcome.owners[what[1]] == what[0])
            for factor, what in self.terms
        )


def drawn_linear(rng, instance, factors=(-2, -1, 1, 1, 2, 3)):
    fates = [(fate, item) for fate in range(3) for item in range(len(instance.items))]
    pool = rng.choice([fates, fates, FIGURES, ["cost"], [*fates[:4], *FIGURES, "cost"]])
    return Linear([(rng.choice(factors), rng.choice(pool)) for _ in range(rng.randint(1, 3))])


def constrain(rng, model, outcomes):
    """Add one or two constraints, each on or just off an outcome's value. Returns the outcomes left."""
    for _ in range(rng.randint(1, 2)):
        linear, sense = drawn_linear(rng, model.instance), rng.choices(SENSES, [3, 3, 1])[0]
        value = linear.at(rng.choice(outcomes), model) if outcomes else 0
        limit = math.floor(value) + rng.choice([0, 0, 0, 0, 1, -1])
        model.add(sense(linear.in_model(model), limit))
        outcomes = [each for each in outcomes if sense(linear.at(each, model), limit)]
    return outcomes
