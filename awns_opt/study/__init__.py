"""Synthetic instances, and experiments over many instances."""

from awns_opt.formats.valuations import Valuations
from awns_opt.study.folder import Study, open_study
from awns_opt.study.generators.generate import CULTURES, ESTATES, FAMILIES, KNAPSACKS, REDUCTIONS, generate
from awns_opt.study.generators.reductions import partition_to_instance, subset_sum_to_partition
from awns_opt.study.runner import run_study, study_rows

__all__ = [
    "CULTURES",
    "ESTATES",
    "FAMILIES",
    "KNAPSACKS",
    "REDUCTIONS",
    "Study",
    "Valuations",
    "generate",
    "open_study",
    "partition_to_instance",
    "run_study",
    "study_rows",
    "subset_sum_to_partition",
]
