"""What the reader cannot know, as data. Every refusal of a file and every guess about it is made from one."""

import re
import shlex
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from awns_opt.core.errors import InputError, InputWarning, collected_warnings, quote, warn
from awns_opt.core.inputs.flags import reading_flags, with_more

MOST_SHEETS_OFFERED = 8
_MOST_WORDS = 12
_PLACE = re.compile(r"(?:(?:row|line)s? (\d+))?(?:, )?(?:column (\d+))?")


@dataclass(frozen=True)
class Choice:
    """One answer to an `OpenPoint`.

    Attributes
    ----------
    label : str
        What it does, such as `read it as the price`.
    options : dict
        The arguments of `read_instance` that say so.

    Examples
    --------
    >>> from awns_opt import Choice
    >>> Choice("leave it out", {"skip": ["Year"]}).flags
    ['--skip', 'Year']
    """

    label: str
    options: dict[str, Any] = field(hash=False)

    @property
    def flags(self) -> list[str]:
        """The same options, as the commands take them."""
        return reading_flags(self.options)

    def added_to(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """Give the arguments of `read_instance` that a file was read with, and this answer too.

        Parameters
        ----------
        options
            The arguments so far. They are not changed.

        Returns
        -------
        dict
            The new arguments. Where the two differ on a row or a column, this answer wins.

        Examples
        --------
        >>> from awns_opt import Choice
        >>> Choice("leave it out", {"skip": ["Year"]}).added_to({"skip": ["Junk"], "budget": 2})
        {'skip': ['Junk', 'Year'], 'budget': 2}
        """
        return with_more(options, self.options)


@dataclass(frozen=True)
class OpenPoint:
    """Something that a file leaves open. `str()` of it is the warning or the refusal.

    Attributes
    ----------
    finding : str
        What the reader saw, with its place, and what it made of it.
    question : str
        What to ask a person.
    choices : tuple[Choice, ...]
        The answers that options can give. Each settles this point.
    remedy : str
        What could be changed in the file instead, or an empty text.
    refuses : bool
        Whether the file is refused until this is settled. Otherwise it was read by a guess.
    row : int or None
        The row of the file, from 1, if the point has one.
    column : int or None
        Likewise the column.
    source : str
        Where values were given apart, the file, sheet or person that it is about. Otherwise it is empty.
    is_basic : bool
        Whether it is a guess that all else rests on, such as the encoding or the header. It is best asked
        first, since another answer changes the other points.

    Examples
    --------
    >>> import io
    >>> from awns_opt import examine
    >>> table = io.BytesIO(b"Item,Ann,Bob,Year\\ncar,6,5,2019\\nboat,4,5,1987")
    >>> (point,) = examine(table).open_points
    >>> point.place, point.question, point.choices[-1].flags
    ('column 4', "What does the column 'Year' hold?", ['--skip', 'Year'])
    """

    finding: str
    question: str
    choices: tuple[Choice, ...] = ()
    remedy: str = ""
    refuses: bool = False
    row: int | None = None
    column: int | None = None
    source: str = ""
    is_basic: bool = False

    @property
    def place(self) -> str:
        """Such as `row 4, column 2`. It is empty for a point about the whole file."""
        parts = [self.source, f"row {self.row}" * bool(self.row), f"column {self.column}" * bool(self.column)]
        return ", ".join(filter(None, parts))

    def __str__(self) -> str:
        ways = [f"{_typed(choice)} to {choice.label}" for choice in self.choices]
        options = f"give {', '.join(ways[:-1])}{', or ' * (len(ways) > 1)}{ways[-1]}" if ways else ""
        advice = "; or ".join(filter(None, [self.remedy, options]))
        return f"{self.source}{': ' * bool(self.source)}{self.finding}{'; ' * bool(advice)}{advice}"


def _typed(choice: Choice) -> str:
    flags = choice.flags
    more = f" and likewise {(len(flags) - _MOST_WORDS) // 2:,} more" * (len(flags) > _MOST_WORDS)
    return " ".join(map(_quoted, flags[:_MOST_WORDS])) + more


def _quoted(word: str) -> str:
    """For a shell. An apostrophe is easier to read between double quotation marks."""
    return f'"{word}"' if "'" in word and not set(word) & set('"$`\\!') else shlex.quote(word)


class OpenPointError(InputError):
    """A file is refused. The message names the `file` first, if that is known."""

    def __init__(self, point: OpenPoint, file: str = "") -> None:
        super().__init__(point, file)
        self.point, self.file = point, file

    def __str__(self) -> str:
        return f"{self.file}: {self.point}" if self.file else str(self.point)


class OpenPointWarning(InputWarning):
    """A file was read by a guess."""

    def __init__(self, point: OpenPoint) -> None:
        super().__init__(point)
        self.point = point


def guess(
    finding: str, question: str, *choices: Choice | None, remedy: str = "", is_basic: bool = False
) -> None:
    """Warn of a guess. The first row or column that `finding` names is its place."""
    warn(OpenPointWarning(replace(_point(finding, question, choices, remedy), is_basic=is_basic)))


@contextmanager
def revised_guesses(revise: Callable[[OpenPoint], OpenPoint]) -> Iterator[None]:
    """Hold back the warnings of the block until it ends, and then issue each guess as revised."""
    caught: list[InputWarning] = []
    try:
        with collected_warnings() as caught:
            yield
    finally:
        for each in caught:
            warn(OpenPointWarning(revise(each.point)) if isinstance(each, OpenPointWarning) else each)


def refusal(finding: str, question: str = "", *choices: Choice | None, remedy: str = "") -> OpenPointError:
    """The error to raise. Without a question, only a change to the file or to the options helps."""
    point = _point(finding, question or "Can this be put right?", choices, remedy)
    return OpenPointError(replace(point, refuses=True))


def no_such_sheet(wanted: object, titles: Sequence[str]) -> OpenPointError:
    choices = (Choice(f"read {quote(title)}", {"sheet": title}) for title in titles[:MOST_SHEETS_OFFERED])
    return refusal(f"there is no sheet {quote(wanted)}", "Which sheet is to be read?", *choices)


def point_of(error: InputError) -> OpenPoint:
    """For any refusal, such as that of a file which cannot be opened."""
    return (error if isinstance(error, OpenPointError) else refusal(str(error))).point


def _point(finding: str, question: str, choices: tuple[Choice | None, ...], remedy: str) -> OpenPoint:
    unquoted = re.sub(r"'[^']*'", "", finding[:500])
    found = next((each for each in _PLACE.finditer(unquoted) if any(each.groups())), None)
    row, column = (int(each) if each else None for each in (found.groups() if found else (None, None)))
    return OpenPoint(finding, question, tuple(filter(None, choices)), remedy, False, row, column)
