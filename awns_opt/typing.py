"""The aliases that the public signatures use, for annotating code of one's own.

Examples
--------
>>> from awns_opt import Instance, solve
>>> from awns_opt.typing import Problem
>>> problems: list[Problem] = ["d", "maximin"]
>>> [int(solve(Instance([6, 4], [5, 5]), problem).value) for problem in problems]
[1, 5]
"""

from awns_opt.api.options import ExactMethod, Method, Scheme
from awns_opt.core.files import PathLike
from awns_opt.core.inputs.labels import Column
from awns_opt.core.inputs.valuations import RowKind
from awns_opt.core.numbers import Extended, Number, Pair
from awns_opt.core.problems import Family, Problem, UncappedProblem
from awns_opt.formats.options import AgentChoice, Aggregate, ColumnRole, DecimalMark, Names
from awns_opt.study.generators.cultures import Culture
from awns_opt.study.runner import Files
from awns_opt.study.settings import StudyOptions

__all__ = [
    "AgentChoice",
    "Aggregate",
    "Column",
    "ColumnRole",
    "Culture",
    "DecimalMark",
    "ExactMethod",
    "Extended",
    "Family",
    "Files",
    "Method",
    "Names",
    "Number",
    "Pair",
    "PathLike",
    "Problem",
    "RowKind",
    "Scheme",
    "StudyOptions",
    "UncappedProblem",
]
