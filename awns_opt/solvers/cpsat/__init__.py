"""The whole procedure as one CP-SAT model. Importing this loads OR-Tools.

`variables` and `constraints` follow models/cpsat.md, and `model` puts them together. `backend` solves the
model, and `export` writes it as text.
"""

from awns_opt.solvers.cpsat.backend import CpSatBackend
from awns_opt.solvers.cpsat.model import CpSatFormulation, build_model
from awns_opt.solvers.cpsat.solver import new_solver

__all__ = ["CpSatBackend", "CpSatFormulation", "build_model", "new_solver"]
