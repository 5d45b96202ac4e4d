"""The whole procedure as one CP-SAT model. Importing this loads OR-Tools."""

from awns_opt.solvers.cpsat.backend import CpSatBackend, new_solver
from awns_opt.solvers.cpsat.model import Model, build_model

__all__ = ["CpSatBackend", "Model", "build_model", "new_solver"]
