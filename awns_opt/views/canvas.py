"""Making and saving Matplotlib figures, without pyplot's global state."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from awns_opt.core.files import PathLike, replacing, suffix_of

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444", "#999933", "#882255")
"""Distinct for colour-blind readers too."""

MARKERS = "osD^v<>PX"
_STYLE: Any = {
    # Or a name such as $x_1$ would be typeset, and a malformed one would raise.
    "text.parse_math": False,
    "text.usetex": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "svg.fonttype": "none",
}


@contextmanager
def canvas(width: float, height: float) -> Iterator[Figure]:
    """Draw and save within the block, where the style applies."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing")
        yield Figure(figsize=(width, height), layout="constrained")


def save(figure: Figure, path: PathLike) -> None:
    with replacing(path) as draft:
        figure.savefig(draft, format=suffix_of(path, (".png", ".svg", ".pdf")).lstrip("."), dpi=130)


def inline_svg(figure: Figure) -> str:
    text = io.StringIO()
    figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return text.getvalue()[text.getvalue().index("<svg") :]
