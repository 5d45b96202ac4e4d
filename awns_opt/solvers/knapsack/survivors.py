"""What a solved subproblem leaves for the ties: the few cuts and moves that can match its optimum."""

from dataclasses import dataclass, field

from awns_opt.solvers.common.line import Bools, Floats
from awns_opt.solvers.knapsack.moves import Moves
from awns_opt.solvers.knapsack.one_cut import Knapsack
from awns_opt.solvers.knapsack.regions import Region
from awns_opt.solvers.search import Subproblem


@dataclass(frozen=True)
class Bounded:
    """A subproblem, the lower bounds that were proved in each region, and the knapsacks that were relaxed."""

    subproblem: Subproblem
    lower_bounds: dict[Region, Floats] = field(default_factory=dict)
    knapsacks: dict[tuple[Region, int], Knapsack] = field(default_factory=dict)

    def survivors_for(self, later: Subproblem) -> "Survivors | None":
        """None unless the later subproblem has all the constraints of this one, and limits its objective."""
        earlier, constraints = self.subproblem, later.constraints.values()
        # Under an objective with a cost, the sales that exceed its limit were left out.
        if earlier.objective.cost or not set(later.sides) <= set(earlier.sides):
            return None
        if not all(constraint in constraints for constraint in earlier.constraints.values()):
            return None
        limits = (each.limit for each in constraints if each == earlier.objective.at_most(each.limit))
        limit = next(limits, None)
        # A surrogate has room in 64 bits only for about the limit that it was made under.
        if limit is None or limit // earlier.divisor > earlier.limit + 1:
            return None
        return Survivors(self, limit // earlier.divisor)


@dataclass(frozen=True)
class Survivors:
    """The plans whose objective in the `earlier` subproblem may be within `limit`."""

    earlier: Bounded
    limit: int

    def cuts(self, region: Region) -> Bools | bool:
        bounds = self.earlier.lower_bounds.get(region)
        return False if bounds is None else bounds <= self.limit

    def moves(self, region: Region, cut: int) -> Moves | None:
        """None if that cut was not relaxed."""
        knapsack = self.earlier.knapsacks.get((region, cut))
        return knapsack.priced(knapsack.root.moves, knapsack.root, self.limit).moves if knapsack else None
