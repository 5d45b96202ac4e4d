"""Finding the few rows among many that need a closer look."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import compress, count

from awns_opt.core.numbers import Exact

TextTest = Callable[[str], object]
"""A text passes if the result is true, so that a pattern's `search` will do."""

_SAME_DIGIT = bytes.maketrans(b"0123456789", b"7" * 10)
_MOST_PLAIN_DIGITS = 30


class ShapeIndex:
    """Finds the texts of a column that pass a test, without testing each of them.

    The shape of a text has 7 for every digit, so `lot 12` and `lot 40` are both `lot 77`. A long column has
    few shapes, and each is tested once.

    >>> ShapeIndex(["lot 12", "Total", "lot 40"]).where(str.islower)
    [0, 2]
    """

    def __init__(self, texts: Sequence[str]) -> None:
        self._texts = texts

    def where(self, test: TextTest) -> list[int]:
        """The indices of the texts whose shape passes.

        Whenever the test would pass a text, it must pass its shape. A test for `100` would find nothing.
        """
        passing = {shape for shape in self._distinct if test(shape.decode(errors="surrogatepass"))}
        if not passing:
            return []
        return [*compress(count(), map(passing.__contains__, self._shapes))]

    @cached_property
    def non_plain(self) -> list[int]:
        """The indices of the texts that are not plain. A plain text is a short run of digits, as `120` is."""
        return self.where(lambda shape: not _is_plain(shape))

    @cached_property
    def _shapes(self) -> list[bytes]:
        # One translation for the whole column is fastest. It fails only if a text holds the separator.
        shapes = _shape("\0".join(self._texts)).split(b"\0")
        return shapes if len(shapes) == len(self._texts) else [*map(_shape, self._texts)]

    @cached_property
    def _distinct(self) -> set[bytes]:
        return set(self._shapes)


def _shape(text: str) -> bytes:
    return text.encode(errors="surrogatepass").translate(_SAME_DIGIT)


def _is_plain(shape: str) -> bool:
    return 0 < len(shape) <= _MOST_PLAIN_DIGITS and shape.count("7") == len(shape)


def rows_of(entries: Sequence[object], wanted: object) -> list[int]:
    """The indices of the entries that are `wanted` itself. It is quick where there is none."""
    if wanted not in entries:
        return []
    return [row for row, entry in enumerate(entries) if entry is wanted]


def rows_below_zero(columns: Iterable[Sequence[Exact]]) -> set[int]:
    """The indices at which any column has a negative number."""
    rows: set[int] = set()
    for column in columns:
        if min(column) < 0:
            rows.update(row for row, number in enumerate(column) if number < 0)
    return rows
