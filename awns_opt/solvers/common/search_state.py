"""What a solve has found and proved so far. It is true at every moment, so a solve may end at any."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from awns_opt.core.numbers import Exact
from awns_opt.core.status import Stop
from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Candidate


class SearchState:
    """The best plan of one problem so far, and what is proved about it.

    `settled` counts the criteria on which `best` is proved best. If it is positive and there is no `best`,
    the problem is infeasible. `on_change` is called after each change.
    """

    def __init__(
        self, problem: IntegerProblem, clock: Clock, on_change: Callable[["SearchState"], None] | None = None
    ) -> None:
        self.problem = problem
        self.clock = clock
        self.best: Candidate | None = None
        self.settled = 0
        self.stopped_by: Stop | None = None
        self._bound = problem.ideal
        self._on_change = on_change

    @property
    def bound(self) -> Exact:
        """No plan has a better value."""
        if self.best is None:
            return self._bound
        value = self.problem.value(self.best)
        if self.settled:
            return value
        is_minimised = self.problem.criteria[0].sign > 0
        return min(value, self._bound) if is_minimised else max(value, self._bound)

    @property
    def value_is_proved(self) -> bool:
        return self.best is not None and self.bound == self.problem.value(self.best)

    @property
    def finished(self) -> bool:
        return self.settled >= self.problem.depth or (self.problem.depth == 1 and self.value_is_proved)

    def bound_within(self, epsilon: Fraction) -> Exact | None:
        """The weakest bound that would put the best plan within 1 + epsilon of the optimum."""
        if self.best is None:
            return None
        value, powers = self.problem.value(self.best), self.problem.line.scales.powers
        return self.problem.criteria[0].improved_by(value, epsilon, powers)

    def is_within(self, epsilon: Fraction) -> bool:
        """Whether the best plan is proved within a factor 1 + epsilon of the optimum."""
        if self.best is None:
            return False
        value, powers = self.problem.value(self.best), self.problem.line.scales.powers
        return self.problem.criteria[0].is_within(value, self.bound, epsilon, powers)

    def offer(self, plan: Candidate) -> None:
        """Keep a qualifying plan if it is the best so far."""
        if self.best is None or self.problem.key(plan) < self.problem.key(self.best):
            self.best = plan
            self._changed()

    def tighten(self, bound: Exact) -> None:
        """Note that no plan that beats `best` has a better value than `bound`."""
        if self.problem.criteria[0].sign * (bound - self._bound) > 0:
            self._bound = bound
            self._changed()

    def settle(self, criteria: int) -> None:
        """Note that `best` is proved best on so many criteria."""
        self.settled = criteria
        self._changed()

    @contextmanager
    def stoppable(self) -> Iterator[None]:
        """Turn a time limit or Ctrl-C into a note in `stopped_by`."""
        try:
            yield
        except StoppedError as stop:
            self.stopped_by = stop.cause
        except KeyboardInterrupt:
            self.stopped_by = Stop.INTERRUPT

    def pass_on_interrupt(self) -> None:
        """For a solve that is one of many: Ctrl-C is meant for them all."""
        if self.stopped_by is Stop.INTERRUPT:
            raise KeyboardInterrupt

    def _changed(self) -> None:
        if self._on_change:
            self._on_change(self)
