"""Solving instances under many budgets, as a study does."""

from awns_opt.api.budgets import BudgetSolver
from awns_opt.core.whole_plan import WholeDispute


def budget_solver(instances, budgets, seconds=None):
    """Each instance is a mode."""
    return BudgetSolver([*map(WholeDispute.of, instances)], instances.__getitem__, budgets, seconds)


def sweep_only(instances, budgets):
    """It fails if it needs a solve of its own for any budget."""
    return BudgetSolver([*map(WholeDispute.of, instances)], None, budgets)
