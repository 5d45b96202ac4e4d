"""Section 5 of the paper, as it is written. docs/fptas-paper.md lists each reading and each mended slip."""

from awns_opt.solvers.fptas_paper.scaling import Precision
from awns_opt.solvers.fptas_paper.scheme import Scheme

__all__ = ["Precision", "Scheme"]
