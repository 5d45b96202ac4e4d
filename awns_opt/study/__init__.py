"""Synthetic instances, and experiments over many instances."""

from awns_opt.formats.valuations import Valuations
from awns_opt.study.folder import Study, open_study
from awns_opt.study.generators import CULTURES, FAMILIES, generate
from awns_opt.study.runner import run_study, study_rows

__all__ = ["CULTURES", "FAMILIES", "Study", "Valuations", "generate", "open_study", "run_study", "study_rows"]
