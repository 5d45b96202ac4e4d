"""Results as pandas tables. pandas is optional, so it is loaded by name when the first table is asked for."""

import math
from collections.abc import Iterable, Sequence
from enum import Enum
from fractions import Fraction
from importlib import import_module
from typing import Any

from awns_opt.core.errors import require_flag
from awns_opt.core.numbers import approximately


def data_frame(header: Sequence[str], rows: Iterable[Sequence[object]], exact: bool, **attrs: object) -> Any:
    require_flag(exact, "exact")
    try:
        pandas = import_module("pandas")
    except ImportError as error:
        raise ImportError("to_frame() needs pandas: pip install 'awns-opt[pandas]'", name="pandas") from error

    def cell(value: object) -> object:
        if isinstance(value, Fraction) and not exact:
            return math.inf if (near := approximately(value)) is None else near
        return value.value if isinstance(value, Enum) else value

    frame = pandas.DataFrame([[*map(cell, row)] for row in rows], columns=list(header))
    frame.attrs.update(attrs)
    return frame
