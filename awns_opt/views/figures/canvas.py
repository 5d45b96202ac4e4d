"""Making and saving Matplotlib figures, without pyplot's global state."""

import io
import threading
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
# Matplotlib's settings belong to the process: two threads would each put back what the other had set.
_DRAWING = threading.RLock()


@contextmanager
def canvas(width: float, height: float) -> Iterator[Figure]:
    """Draw and save within the block, where the style applies."""
    with _DRAWING, matplotlib.rc_context(_STYLE), _quiet_about_glyphs():
        yield Figure(figsize=(width, height), layout="constrained")


@contextmanager
def _quiet_about_glyphs() -> Iterator[None]:
    """For this thread alone, which no warnings filter can do. If Matplotlib drops the hook, it just warns."""
    helpers: Any = getattr(matplotlib, "_text_helpers", None)
    if (report := getattr(helpers, "warn_on_missing_glyph", None)) is None:
        yield
        return
    drawer = threading.get_ident()
    helpers.warn_on_missing_glyph = lambda *glyph: threading.get_ident() == drawer or report(*glyph)
    try:
        yield
    finally:
        helpers.warn_on_missing_glyph = report


def save(figure: Figure, path: PathLike) -> None:
    with replacing(path) as draft:
        figure.savefig(draft, format=suffix_of(path, (".png", ".svg", ".pdf")).lstrip("."), dpi=130)


def inline_svg(figure: Figure) -> str:
    text = io.StringIO()
    figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return text.getvalue()[text.getvalue().index("<svg") :]
