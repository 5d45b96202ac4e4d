"""Synthetic instances, and experiments over many instances."""

from awns_opt.formats.valuations import Valuations
from awns_opt.study.folder import Study, open_study
from awns_opt.study.generators.generate import CULTURES, FAMILIES, KNAPSACKS, generate
from awns_opt.study.runner import run_study, study_rows

__all__ = [
    "CULTURES",
    "FAMILIES",
    "KNAPSACKS",
    "Study",
    "Valuations",
    "generate",
    "open_study",
    "run_study",
    "study_rows",
]
