"""The procedure as a mixed-integer linear program. Importing this loads PuLP.

`variables` and `constraints` follow models/milp.md, and `model` puts them together. `backend` solves the
model and checks each answer exactly, through `solver` and `drivers`, which guard against the faults of PuLP
and its solvers. `export` writes the model as text.
"""

from awns_opt.solvers.milp.backend import MilpBackend
from awns_opt.solvers.milp.model import MilpFormulation
from awns_opt.solvers.milp.solver import CrashError, PulpSolver, is_in_range

__all__ = ["CrashError", "MilpBackend", "MilpFormulation", "PulpSolver", "is_in_range"]
