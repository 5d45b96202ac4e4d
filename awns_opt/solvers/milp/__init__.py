"""The procedure as a mixed-integer linear program. Importing this loads PuLP."""

from awns_opt.solvers.milp.backend import Backend
from awns_opt.solvers.milp.model import Model
from awns_opt.solvers.milp.oracle import MilpOracle

__all__ = ["Backend", "MilpOracle", "Model"]
