"""The results that the page wants for an instance. The worker makes them one after the other."""

import time
from collections.abc import Callable
from enum import StrEnum
from threading import Condition
from typing import NamedTuple

from awns_opt import Instance, Solution, adjusted_winner
from awns_opt.api.advice import Advice, advise
from awns_opt.core.problems import Goal
from awns_opt.web import jobs
from awns_opt.web.worker import STOPPED, Failure, Worker

PROCEDURE, MOST_EVEN, NASH = Goal("rho"), Goal("maximin", "any"), Goal("nash", "any")
DEFAULT_SECONDS = 10.0
_NO_PLAN = Failure("there is no plan")


class Kind(StrEnum):
    """What is made, as the page says while it waits."""

    PLAN = "Searching for a plan"
    CLASSIC = "Running classic Adjusted Winner"
    ADVICE = "Looking for what you should know"
    BUDGETS = "Trying other budgets"
    AGREEMENT = "Writing the agreement"
    PROOF = "Writing the proof"
    REPORT = "Writing the report"


class Task(NamedTuple):
    kind: Kind
    goal: Goal = PROCEDURE


def tasks_to_choose(goal: Goal) -> list[Task]:
    plans = [Task(Kind.PLAN, each) for each in (goal, PROCEDURE, MOST_EVEN)]
    # The Nash plan may take its whole time limit, so the other cards do not wait for it.
    cards = dict.fromkeys([*plans, Task(Kind.CLASSIC), Task(Kind.PLAN, NASH)])
    has_a_frontier = goal == Goal(goal.uncapped_problem, goal.plans, envy_free=goal.envy_free)
    return [*cards, Task(Kind.ADVICE, goal), *[Task(Kind.BUDGETS, goal)] * has_a_frontier]


def tasks_to_take_home(goal: Goal) -> list[Task]:
    return [Task(kind, goal) for kind in (Kind.PLAN, Kind.AGREEMENT, Kind.ADVICE, Kind.REPORT, Kind.PROOF)]


class Search:
    """Use it with the lock of `changed` held. `on_news` is called, likewise, whenever a result is in.

    `seconds` is the time limit of each task, and `running` the task that the worker is on.
    """

    def __init__(self, changed: Condition, on_news: Callable[[], None]) -> None:
        self._changed, self._on_news = changed, on_news
        self._worker: Worker | None = None
        self._instance: Instance | None = None
        self._began = 0.0
        self._is_outdated = False
        self.seconds = DEFAULT_SECONDS
        self.wanted: list[Task] = []
        self.results: dict[Task, object] = {}
        self.running: Task | None = None

    def start(self) -> None:
        self._worker = Worker(self._take)

    def close(self) -> None:
        if self._worker:
            self._worker.close()

    def restart(self, instance: Instance | None, *, only_the_budget_differs: bool = False) -> None:
        """Forget the results, so that none is ever shown for another instance than its own."""
        self._instance = instance
        self.results = {
            task: result
            for task, result in self.results.items()
            if only_the_budget_differs and task.kind is Kind.BUDGETS
        }
        self._abandon()

    def want(self, tasks: list[Task]) -> None:
        self.wanted = tasks if self._instance else []
        self._advance()

    def stop(self) -> None:
        """The running task gives what it has so far, and the others are not begun."""
        for task in self.missing:
            if task != self.running or self._is_outdated:
                self.results[task] = STOPPED
        if self.running and self._worker:
            self._worker.interrupt()

    def resume(self) -> None:
        """Want again what was stopped before it had a result, and what failed for want of it."""
        self.results = {task: each for task, each in self.results.items() if each not in (STOPPED, _NO_PLAN)}

    @property
    def missing(self) -> list[Task]:
        return [task for task in self.wanted if task not in self.results]

    @property
    def elapsed(self) -> float:
        """Of the running task."""
        return time.monotonic() - self._began

    @property
    def has_just_begun(self) -> bool:
        return self._is_outdated or self.elapsed < 1

    @property
    def has_all_plans(self) -> bool:
        return all(task.kind not in (Kind.PLAN, Kind.CLASSIC) for task in self.missing)

    def solution(self, goal: Goal) -> Solution | None:
        result = self.results.get(Task(Kind.PLAN, goal))
        return result if isinstance(result, Solution) else None

    def _advance(self) -> None:
        if self.running:
            if [self.running] != self.missing[:1]:
                self._abandon()
            return
        for task in self.missing if self._worker else ():
            if call := self._call_for(task):
                assert self._worker
                self.running, self._began, self._is_outdated = task, time.monotonic(), False
                self._worker.submit(*call)
                return
            self.results[task] = _NO_PLAN

    def _abandon(self) -> None:
        if self.running and self._worker and not self._is_outdated:
            self._is_outdated = True
            self._worker.interrupt()

    def _call_for(self, task: Task) -> tuple[Callable[..., object], *tuple[object, ...]] | None:
        """A function and its arguments, or None for want of a plan."""
        solved, seconds = self.solution(task.goal), self.seconds
        match task.kind:
            case Kind.PLAN:
                return jobs.solution, self._instance, task.goal, seconds
            case Kind.CLASSIC:
                return adjusted_winner, self._instance
            case Kind.BUDGETS:
                return jobs.budgets, self._instance, task.goal, seconds
            case Kind.ADVICE if solved:
                return advise, solved, seconds
            case Kind.AGREEMENT if solved and solved.plan:
                return jobs.agreement, solved.plan
            case Kind.PROOF if solved and solved.plan:
                return jobs.proof, solved, seconds
            case Kind.REPORT if solved and solved.plan:
                advice = self.results.get(Task(Kind.ADVICE, task.goal))
                return (
                    jobs.report,
                    solved,
                    advice if isinstance(advice, Advice) else advise(solved, 0),
                    seconds,
                )
        return None

    def _take(self, result: object) -> None:
        with self._changed:
            if self.running and not self._is_outdated:
                self.results[self.running] = result
            self.running, self._is_outdated = None, False
            self._advance()
            self._on_news()
