"""Section 5 of the paper, as it is written. docs/fptas-paper.md lists each reading and each mended slip.

`scheme` runs it, on the instance as `oriented` for each role, and chooses a cell, which is step (C). Step (A)
is in `table`, step (B) in `scaling`, and step (D) in `heavy`.
"""

from awns_opt.solvers.fptas_paper.scaling import Precision
from awns_opt.solvers.fptas_paper.scheme import Scheme

__all__ = ["Precision", "Scheme"]
