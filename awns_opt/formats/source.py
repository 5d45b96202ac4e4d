"""Getting a file's bytes, within a size limit, and its text, in whatever encoding it was saved."""

import codecs
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import BinaryIO

from awns_opt.core.errors import InputError, quote
from awns_opt.core.files import PathLike, as_path
from awns_opt.formats.open_points import Choice, guess, refusal

MAX_BYTES = 64 * 2**20
MAX_CELLS = 3_000_000
"""Numbers in one file: 100,000 items in 30 columns."""

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = [
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp1257",
    "cp932",
    "gbk",
    "cp949",
    "cp950",
]
_SAMPLE_BYTES = 1 << 16
_MOST_OFFERED = 3
_QUESTION = "Which of these spells the names rightly?"
_FOREIGN_WORD = re.compile(r"[A-Za-z]*[^\x00-\x7f]+[A-Za-z]*")
# The 2,350 syllables of everyday Korean. Chinese text has two fifths of its characters beyond them.
_HANGUL = re.compile(rb"(?:[\x00-\x7f]|[\xb0-\xc8][\xa1-\xfe])*[\xb0-\xc8]?")
_FEWEST_HANGUL_BYTES = 8


def read_bytes(path: PathLike | BinaryIO) -> bytes:
    """The content of a file, of one that is open, or of standard input for `-`."""
    try:
        if hasattr(path, "read"):
            if not isinstance(data := path.read(MAX_BYTES + 1), bytes):
                raise InputError("it is open as text; open it with the mode 'rb'")
        elif path == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        else:
            with as_path(path).open("rb") as file:
                data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"it is larger than {MAX_BYTES // 2**20} MB, which is the limit")
    return data


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text, with every line end as a line feed and no byte-order mark."""
    encoding = encoding or _encoding_of(data)
    try:
        text = data.decode(encoding)
    except (LookupError, TypeError):
        raise InputError(
            f"unknown encoding {quote(encoding)}; --encoding takes names such as cp1250"
        ) from None
    except ValueError:
        if b"\0\0\0" in data:
            raise _no_text() from None
        raise refusal(f"it is not valid {encoding} text", _QUESTION, *_code_pages(data, encoding)) from None
    if "\0" in text:
        raise _no_text()
    text = text.replace("\ufeff", "")
    # DOS programs end a file with Ctrl-Z.
    text = text.rstrip("\x1a")
    for line_end in ("\r\r\n", "\r\n", "\r"):
        text = text.replace(line_end, "\n")
    # Text pasted from a chat or a web page comes in a Markdown fence.
    if text.startswith("```") and text.rstrip().endswith("\n```"):
        text = text[text.index("\n") : text.rindex("```")]
    if not text.strip():
        raise refusal("it is empty", remedy="awns template writes a sheet to fill in")
    return text


def _no_text() -> InputError:
    return refusal(
        "it holds a NUL character, so it is no workbook and no text that can be decoded",
        remedy="save it as CSV, or name its encoding with --encoding",
    )


def _encoding_of(data: bytes) -> str:
    """By a byte-order mark, by the zero bytes of UTF-16, as UTF-8, or else by a guess with a warning."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:_SAMPLE_BYTES]
    if start.count(0) > len(start) // 8:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError as error:
        if _is_mostly_utf8(data[max(0, error.start - _SAMPLE_BYTES) : error.start + _SAMPLE_BYTES]):
            line = data.count(b"\n", 0, error.start) + 1
            raise refusal(
                f"line {line} has a byte that is not UTF-8, unlike the rest",
                _QUESTION,
                *_code_pages(data, "cp1252"),
                remedy="retype that line",
            ) from None
        sample_start = max(0, error.start - 1000)
        encoding = _code_page(data[sample_start : sample_start + _SAMPLE_BYTES])
        guess(
            f"the file is not UTF-8 and was read as {encoding}",
            _QUESTION,
            *_code_pages(data, encoding),
            is_basic=True,
        )
        return encoding
    return "utf-8"


def _code_pages(data: bytes, likeliest: str) -> list[Choice]:
    """A few under which the file can be decoded, each with a word as it would be spelled."""

    def spellings() -> Iterator[tuple[str, str]]:
        seen = set()
        is_asian = likeliest in _CODE_PAGES[-4:]
        for name in (likeliest, "utf-8", *(_CODE_PAGES[::-1] if is_asian else _CODE_PAGES)):
            with suppress(ValueError):
                found = islice(_FOREIGN_WORD.finditer(data.decode(name)), 3)
                words = " ".join(dict.fromkeys(word[0][:20] for word in found))
                if words not in seen:
                    seen.add(words)
                    yield name, words

    return [
        Choice(f"read {quote(words)}", {"encoding": name})
        for name, words in islice(spellings(), _MOST_OFFERED)
    ]


def _is_mostly_utf8(sample: bytes) -> bool:
    """Whether most of what is not ASCII in it is valid UTF-8."""
    text = sample.decode(errors="replace")
    return sum(not sign.isascii() for sign in text) > 2 * text.count("\ufffd")


def _code_page(sample: bytes) -> str:
    """The likeliest Windows code page."""
    from charset_normalizer import from_bytes

    # Western text has few accents in a row. A detector cannot tell its code page from so little.
    western = sample.decode("cp1252", errors="replace")
    accents = "".join("x" if not letter.isascii() and letter.isalpha() else " " for letter in western)
    if "xxx" not in accents and "\ufffd" not in western:
        return "cp1252"
    if _HANGUL.fullmatch(sample) and sum(byte > 0x7F for byte in sample) >= _FEWEST_HANGUL_BYTES:
        return "cp949"
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
