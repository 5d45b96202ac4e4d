"""Finding the few rows among many that need a closer look."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import compress, count

from awns_opt.core.numbers import Exact

TextTest = Callable[[str], object]

_SAME_DIGIT = bytes.maketrans(b"0123456789", b"7" * 10)
_MOST_PLAIN_DIGITS = 30


class ShapeIndex:
    """A test is made once for each shape, which is a text with 7 for every digit."""

    def __init__(self, texts: Sequence[str]) -> None:
        self._texts = texts

    def where(self, test: TextTest) -> list[int]:
        """The places whose shape passes. Whenever the test would pass a text, it must pass its shape."""
        passing = {shape for shape in self._distinct if test(shape.decode(errors="surrogatepass"))}
        return [*compress(count(), map(passing.__contains__, self._shapes))] if passing else []

    @cached_property
    def non_plain(self) -> list[int]:
        """The places of all that is not a short run of digits."""
        return self.where(lambda shape: not 0 < len(shape) == shape.count("7") <= _MOST_PLAIN_DIGITS)

    @cached_property
    def _shapes(self) -> list[bytes]:
        shapes = _shape("\0".join(self._texts)).split(b"\0")
        return shapes if len(shapes) == len(self._texts) else [*map(_shape, self._texts)]

    @cached_property
    def _distinct(self) -> set[bytes]:
        return set(self._shapes)


def _shape(text: str) -> bytes:
    return text.encode(errors="surrogatepass").translate(_SAME_DIGIT)


def rows_of(entries: Sequence[object], wanted: object) -> list[int]:
    return [row for row, entry in enumerate(entries) if entry is wanted] if wanted in entries else []


def rows_below_zero(columns: Iterable[Sequence[Exact]]) -> set[int]:
    return {row for column in columns if min(column) < 0 for row, number in enumerate(column) if number < 0}
