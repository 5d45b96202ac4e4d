"""The procedure as a mixed-integer linear program. Importing this loads PuLP."""

from awns_opt.solvers.milp.backend import MilpOracle
from awns_opt.solvers.milp.model import Model
from awns_opt.solvers.milp.solver import Backend, CrashError, is_in_range

__all__ = ["Backend", "CrashError", "MilpOracle", "Model", "is_in_range"]
