"""Exact solvers for dividing indivisible items between two people by Adjusted Winner, with selling."""

from awns_opt.api.certify import DisagreementError
from awns_opt.api.compare import compare
from awns_opt.api.export import export_model
from awns_opt.api.frontier import frontier
from awns_opt.api.optima import optimal_plans
from awns_opt.api.pareto import check_pareto, pareto_front
from awns_opt.api.proofs import check_proof
from awns_opt.api.solve import solve
from awns_opt.api.verify import verify
from awns_opt.core.errors import InputError, InputWarning, SolverError
from awns_opt.core.instance import Instance
from awns_opt.core.plan import Plan, evaluate
from awns_opt.core.restating import restate
from awns_opt.core.results.classic import ClassicResult, adjusted_winner
from awns_opt.core.results.comparison import Comparison
from awns_opt.core.results.frontier import Frontier
from awns_opt.core.results.optima import OptimalPlans
from awns_opt.core.results.pareto import ParetoCheck, ParetoFront
from awns_opt.core.results.verification import Verification
from awns_opt.core.solution import Solution
from awns_opt.core.status import Certificate, Progress, Status
from awns_opt.formats import Choice, OpenPoint, Reading, examine, read_instance, write_instance
from awns_opt.views.publishing import explain, write_agreement, write_report

__version__ = "0.1.0"

__all__ = [
    "Certificate",
    "Choice",
    "ClassicResult",
    "Comparison",
    "DisagreementError",
    "Frontier",
    "InputError",
    "InputWarning",
    "Instance",
    "OpenPoint",
    "OptimalPlans",
    "ParetoCheck",
    "ParetoFront",
    "Plan",
    "Progress",
    "Reading",
    "Solution",
    "SolverError",
    "Status",
    "Verification",
    "adjusted_winner",
    "check_pareto",
    "check_proof",
    "compare",
    "evaluate",
    "examine",
    "explain",
    "export_model",
    "frontier",
    "optimal_plans",
    "pareto_front",
    "read_instance",
    "restate",
    "solve",
    "verify",
    "write_agreement",
    "write_instance",
    "write_report",
]
