"""The aliases in the public signatures, and the types that results hold, for annotating one's own code.

Examples
--------
>>> from awns_opt import Instance, solve
>>> from awns_opt.typing import Problem
>>> problems: list[Problem] = ["d", "maximin"]
>>> [int(solve(Instance([6, 4], [5, 5]), problem).value) for problem in problems]
[1, 5]
"""

from awns_opt.api.options import Method, Scheme
from awns_opt.api.own_method import OwnMethod
from awns_opt.core.files import PathLike
from awns_opt.core.inputs.labels import Column
from awns_opt.core.inputs.valuations import RowKind
from awns_opt.core.numbers import Number
from awns_opt.core.plan import Trace, Transfer
from awns_opt.core.problems import ApproximatedProblem, Family, Goal, Problem, UncappedProblem
from awns_opt.core.procedure import Halt
from awns_opt.core.results.comparison import ComparisonRow, ComparisonSummary
from awns_opt.core.status import Approximation, Stop
from awns_opt.formats.options import AgentChoice, Aggregate, ColumnRole, DecimalMark, Names
from awns_opt.formats.reading import InputFile
from awns_opt.solvers import ExactMethod
from awns_opt.study.generators.cultures import Culture
from awns_opt.study.runner import Files
from awns_opt.study.settings import StudyOptions

__all__ = [
    "AgentChoice",
    "Aggregate",
    "ApproximatedProblem",
    "Approximation",
    "Column",
    "ColumnRole",
    "ComparisonRow",
    "ComparisonSummary",
    "Culture",
    "DecimalMark",
    "ExactMethod",
    "Family",
    "Files",
    "Goal",
    "Halt",
    "InputFile",
    "Method",
    "Names",
    "Number",
    "OwnMethod",
    "PathLike",
    "Problem",
    "RowKind",
    "Scheme",
    "Stop",
    "StudyOptions",
    "Trace",
    "Transfer",
    "UncappedProblem",
]
