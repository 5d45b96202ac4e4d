"""The CP-SAT model and the MILP, open to constraints and objectives of one's own.

Each loads its solver when the first model is made.
"""

from awns_opt.models.model import CpSatModel, MilpModel, Model
from awns_opt.models.result import ModelResult

__all__ = ["CpSatModel", "MilpModel", "Model", "ModelResult"]
