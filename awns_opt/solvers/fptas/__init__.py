"""The approximation scheme for rho. See docs/fptas.md."""

from awns_opt.solvers.fptas.scheme import Work, approximate

__all__ = ["Work", "approximate"]
