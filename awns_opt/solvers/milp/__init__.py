"""The procedure as a mixed-integer linear program. Importing this loads PuLP."""

from awns_opt.solvers.milp.backend import Backend, CrashError, is_in_range
from awns_opt.solvers.milp.model import Model
from awns_opt.solvers.milp.oracle import MilpOracle

__all__ = ["Backend", "CrashError", "MilpOracle", "Model", "is_in_range"]
