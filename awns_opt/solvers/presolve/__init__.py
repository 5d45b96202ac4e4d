"""What a question leaves open, so that the CP-SAT and MILP models need variables only for that.

It shares nothing with the knapsack search, which those models certify. See models/cpsat.md.
"""

from awns_opt.solvers.presolve.domains import Domains
from awns_opt.solvers.presolve.widening import WideningSchedule

__all__ = ["Domains", "WideningSchedule"]
