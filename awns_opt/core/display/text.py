"""Laying out text that holds users' names, so that a name is never taken for markup or a control code."""

import re
from collections.abc import Callable, Sequence

Rows = list[tuple[str, str]]

_MOST_ROWS = 60

# Control codes, line separators, the marks that reverse the writing direction, and lone surrogates.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    r"""The text with control codes spelled out.

    >>> print(printable("red\x1b[31m"))
    red\x1b[31m
    """
    return _UNPRINTABLE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def listing(names: Sequence[str]) -> str:
    return ", ".join(f'"{name}"' if "," in name else name for name in names) or "nothing"


def names_in_words(names: Sequence[str]) -> str:
    if len(names) < 2:
        return "".join(names) or "nothing"
    return f"{', '.join(names[:-1])} and {names[-1]}"


def labelled(rows: Sequence[tuple[str, str]]) -> str:
    """Lines of a label and a value, with the values aligned."""
    width = max(len(printable(label)) for label, _ in rows)
    return "\n".join(f"{printable(label):<{width}}  {printable(value)}" for label, value in rows)


def shortened(count: int, row: Callable[[int], list[str]]) -> list[list[str]]:
    """The rows of a table, without the middle of one that is too long for a notebook."""
    if count <= _MOST_ROWS:
        return [*map(row, range(count))]
    ends = _MOST_ROWS // 4
    gap = [f"... {count - 2 * ends:,} more"]
    return [*map(row, range(ends)), gap, *map(row, range(count - ends, count))]


def html_table(rows: Sequence[Sequence[str]], header: Sequence[str] = ()) -> str:
    import html  # only notebooks need it, and every command loads this module

    def line(cells: Sequence[str], tag: str) -> str:
        # The span keeps a notebook from reading $...$ as mathematics.
        texts = (html.escape(printable(cell)).replace("$", "<span>$</span>") for cell in cells)
        return "<tr>" + "".join(f'<{tag} style="text-align:left">{text}</{tag}>' for text in texts) + "</tr>"

    head = f"<thead>{line(header, 'th')}</thead>" if header else ""
    body = "".join(line(row, "td") for row in rows)
    return f'<table class="tex2jax_ignore mathjax_ignore">{head}<tbody>{body}</tbody></table>'
