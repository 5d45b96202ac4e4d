"""The solvers. They take whole numbers and return a choice of items, a bound and what is proved.

The rest of the package imports from here alone. To read the code, start at `dispatch.run_exactly`.

- `dispatch`, `portfolio`: choosing a method, and giving way to another. `export`: a model as text.
  `listing`: all plans that tie.
- `common`: the types that all methods share.
- `search`: breaks a problem into linear subproblems, which `knapsack`, `cpsat` or `milp` solves.
- `presolve` shrinks the models of `cpsat` and `milp`, and `lp` has the relaxations of `knapsack`.
- `enumeration` tries every plan, and `sweep` solves a study's small instances under all budgets at once.
- `fptas` and `fptas_paper` are the approximation schemes.

models/README.md defines the words that are used throughout: line, cut, fate, giver, pot, side and others.
"""

from awns_opt.solvers.common.clock import Clock, StoppedError
from awns_opt.solvers.common.constraints import WelfareConstraint
from awns_opt.solvers.common.integer_problem import IntegerProblem
from awns_opt.solvers.common.line import Bools, Candidate, Floats, Ints, Line, budget_steps
from awns_opt.solvers.common.open_model import Expression, Findings, Minimum, OpenModel, Values, common_unit
from awns_opt.solvers.common.search_state import SearchState
from awns_opt.solvers.dispatch import (
    ExactMethod,
    MethodsUsed,
    Runner,
    all_optima,
    fastest_method,
    front_outwards,
    frontier_lists_for,
    is_quickly_enumerated,
    open_model,
    relaxation,
    require_enumerable,
    run_exactly,
    run_fptas,
    run_fptas_paper,
    second_method,
)
from awns_opt.solvers.enumeration import (
    front_in_one_pass,
    frontier_picks,
    work_is_within,
)
from awns_opt.solvers.export import last_tangents, model_text
from awns_opt.solvers.search.lexicographic import linear_goal
from awns_opt.solvers.search.pareto import as_equal_as, dominating
from awns_opt.solvers.sweep import (
    MOST_SWEPT_ITEMS,
    Claim,
    Question,
    SoldSets,
    Target,
    can_sweep,
    dominated_from,
    swept_optima,
)

__all__ = [
    "MOST_SWEPT_ITEMS",
    "Bools",
    "Candidate",
    "Claim",
    "Clock",
    "ExactMethod",
    "Expression",
    "Findings",
    "Floats",
    "IntegerProblem",
    "Ints",
    "Line",
    "MethodsUsed",
    "Minimum",
    "OpenModel",
    "Question",
    "Runner",
    "SearchState",
    "SoldSets",
    "StoppedError",
    "Target",
    "Values",
    "WelfareConstraint",
    "all_optima",
    "as_equal_as",
    "budget_steps",
    "can_sweep",
    "common_unit",
    "dominated_from",
    "dominating",
    "fastest_method",
    "front_in_one_pass",
    "front_outwards",
    "frontier_lists_for",
    "frontier_picks",
    "is_quickly_enumerated",
    "last_tangents",
    "linear_goal",
    "model_text",
    "open_model",
    "relaxation",
    "require_enumerable",
    "run_exactly",
    "run_fptas",
    "run_fptas_paper",
    "second_method",
    "swept_optima",
    "work_is_within",
]
