"""The one kind of question that a search puts to a back end."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from awns_opt.core.errors import SolverError
from awns_opt.core.numbers import Exact
from awns_opt.solvers.base.line import Candidate
from awns_opt.solvers.base.record import Record
from awns_opt.solvers.base.task import Row


@dataclass(frozen=True)
class Question:
    """Among the task's plans that meet `goal` and `rows`, which has the least left side of `goal`?

    `unbalanced` promises that none of them has d = 0. `on_floor` takes proved lower bounds on that side.
    """

    goal: Row
    rows: tuple[Row, ...]
    unbalanced: bool
    on_floor: Callable[[int], None]


class Oracle(Protocol):
    def ask(self, question: Question) -> Candidate | None:
        """A best plan, or None if there is proved to be none. Plans found on the way go to the record."""


@dataclass
class Inquiry:
    """A search in progress. `pins` hold the plans to the optimum of each criterion settled so far."""

    oracle: Oracle
    record: Record
    pins: list[Row] = field(default_factory=list)
    unbalanced: bool = False

    def ask(
        self, goal: Row, rows: Sequence[Row] = (), bound_from: Callable[[int], Exact] | None = None
    ) -> Candidate | None:
        """`bound_from` turns a floor under the goal into a bound on the problem's value."""
        self.record.clock.check()

        def on_floor(floor: int) -> None:
            if bound_from and not self.record.settled:
                self.record.tighten(bound_from(min(floor, goal.limit + 1)))

        question = Question(goal, (*self.pins, *rows), self.unbalanced, on_floor)
        found = self.oracle.ask(question)
        if found and not all(row.holds(found) for row in (goal, *question.rows)):
            raise SolverError("the solver returned a plan that breaks a constraint of its model")
        on_floor(goal.value(found) if found else goal.limit + 1)
        return found

    def least_d(self, bound_from: Callable[[int], Exact]) -> int | None:
        """Minimise d. None means that no plan qualifies."""
        best = self.record.best
        if best is None or best.d > 0:
            limit = best.d - 1 if best else self.record.task.line.span
            best = self.ask(Row(d=1, limit=limit), bound_from=lambda floor: bound_from(max(floor, 0))) or best
        self.unbalanced = best is not None and best.d > 0
        return best.d if best else None
