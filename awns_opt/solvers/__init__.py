"""Solvers. They take whole numbers and return a choice of items, a bound and what is proved.

The rest of the package imports from here alone.
"""

from awns_opt.solvers import enumeration
from awns_opt.solvers.base.clock import Clock, StoppedError
from awns_opt.solvers.base.line import Candidate, Line, budget_steps
from awns_opt.solvers.base.record import Record
from awns_opt.solvers.base.rows import Row
from awns_opt.solvers.base.task import Task
from awns_opt.solvers.export import last_tangents, model_text
from awns_opt.solvers.methods import (
    Run,
    Runner,
    fastest_method,
    is_quickly_enumerated,
    require_enumerable,
    run_exactly,
    run_fptas,
    run_fptas_paper,
    second_method,
    stretches_for,
)
from awns_opt.solvers.search.lexicographic import linear_goal
from awns_opt.solvers.search.pareto import dominating, walk_front

__all__ = [
    "Candidate",
    "Clock",
    "Line",
    "Record",
    "Row",
    "Run",
    "Runner",
    "StoppedError",
    "Task",
    "budget_steps",
    "dominating",
    "enumeration",
    "fastest_method",
    "is_quickly_enumerated",
    "last_tangents",
    "linear_goal",
    "model_text",
    "require_enumerable",
    "run_exactly",
    "run_fptas",
    "run_fptas_paper",
    "second_method",
    "stretches_for",
    "walk_front",
]
