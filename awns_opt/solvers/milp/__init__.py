"""The procedure as a mixed-integer linear program. Importing this loads PuLP."""

from awns_opt.solvers.milp.backend import MilpBackend
from awns_opt.solvers.milp.model import Model
from awns_opt.solvers.milp.solver import CrashError, PulpSolver, is_in_range

__all__ = ["CrashError", "MilpBackend", "Model", "PulpSolver", "is_in_range"]
