"""What several screens share: plain sentences, the reader's questions, and the pages of a long list."""

import re
from typing import Any, NamedTuple

from awns_opt import Choice, Instance, OpenPoint
from awns_opt.views.report.wording import ClientWording, without_options
from awns_opt.web.session import Session

ROWS_ON_A_PAGE = 60

_FIELDS = {
    "entitlements (--entitlements)": "a share under Terms",
    "can_pay (--can-pay)": "a buy-out under Terms",
    "cash (--cash)": "the cash under Terms",
    "--cash replaces": "the cash under Terms replaces",
}
_FIELD_OF_THE_TERMS = re.compile(
    r" with --(?:point-value|budget|separate ITEM=AGENT)|(?<=^use) --(?:can-pay|entitlements) instead"
)
_TYPE_TO_WRITE = re.compile(r"write (debt|cash) in a column headed Type")
_BOTH_TOTALS = re.compile(r"(?<=^the totals differ):.*(?=; they are)")
_LIST = re.compile(r"""[\[(](['"].*?['"], ['"].*?['"]|(?<=\[)['"].*?['"])[\])]""")
_AMOUNT = re.compile(
    r"(?<![Rr]ow )(?<!olumn )(?<!Agent )(?<!counts as )(?<!it as worth )(?<![\d.,])"
    r"(?>\d(?:[\d.,' ]*\d)?)(?! more)"
)


def sentence(message: str, *, hides_values: bool = False) -> str:
    """A message of the reader for somebody who has no command line."""
    for option, field in _FIELDS.items():
        message = message.replace(option, field)
    text = _FIELD_OF_THE_TERMS.sub(" under Terms", message)
    text = _LIST.sub(r"\1", without_options(text))
    text = _AMOUNT.sub("…", _BOTH_TOTALS.sub("", text)) if hides_values else text
    return text[:1].upper() + text[1:] + "." * (not text.endswith(("?", ".")))


def words_for(session: Session, instance: Instance) -> ClientWording:
    words = ClientWording(instance)
    words.hides_values = session.case.values_hidden
    return words


def cautions(session: Session) -> list[str]:
    """The reader's warnings that rest on no guess."""
    hides = session.case.values_hidden
    return [sentence(each, hides_values=hides) for each in session.opened.reading.warnings]


def guesses(session: Session) -> list[str]:
    """What the reader found at each open point."""
    hides = session.case.values_hidden
    return [Question.of(each, hides_values=hides).finding for each in session.opened.reading.open_points]


class Question(NamedTuple):
    """An open point. Each of its `answers` is a label with its options.

    No option makes a row a debt or cash. Where that is the remedy, `use` says which.
    """

    finding: str
    question: str
    answers: list[tuple[str, dict[str, Any]]]
    remedy: str
    refuses: bool
    use: str

    @classmethod
    def of(cls, point: OpenPoint, *, hides_values: bool) -> "Question":
        def plain(text: str) -> str:
            return text and sentence(text, hides_values=hides_values)

        def label(choice: Choice) -> str:
            if hides_values and "decimal" in choice.options:  # The two would look alike.
                return f"Read a {choice.options['decimal']} as the decimal mark"
            return plain(choice.label).removesuffix(".")

        return cls(
            plain(f"{point.source}: {point.finding}" if point.source else point.finding),
            plain(point.question) if point.choices else "",
            [(label(choice), choice.options) for choice in point.choices],
            plain(point.remedy),
            point.refuses,
            found[1] if (found := _TYPE_TO_WRITE.search(point.remedy)) else "",
        )


class Pager(NamedTuple):
    """The part that is `shown` of a list of that `length`."""

    name: str
    shown: range
    length: int

    @classmethod
    def of(cls, session: Session, name: str, count: int) -> "Pager":
        wanted = max(min(session.first_shown.get(name, 0), count - 1), 0)
        first = wanted - wanted % ROWS_ON_A_PAGE
        return cls(name, range(first, min(first + ROWS_ON_A_PAGE, count)), count)

    @property
    def pages(self) -> list[tuple[int, str]]:
        """The index at which each starts, and its label."""
        starts = range(0, self.length, ROWS_ON_A_PAGE)
        return [(first, f"{first + 1:,} to {min(first + ROWS_ON_A_PAGE, self.length):,}") for first in starts]
