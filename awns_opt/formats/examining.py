"""Reading a file so that what it leaves open comes back as data."""

from __future__ import annotations

import inspect
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from awns_opt.core.errors import InputError, collected_warnings, require_choice
from awns_opt.core.instance import Instance
from awns_opt.formats.open_points import OpenPoint, OpenPointWarning, point_of
from awns_opt.formats.reading import InputFile, opened, read_instance


@dataclass(frozen=True)
class Reading:
    """What `examine` returns: the best reading of a file, and what the file leaves open.

    Attributes
    ----------
    instance : Instance or None
        What `read_instance` gives, or None where that refuses the file.
    open_points : tuple[OpenPoint, ...]
        The guesses that were made. If the file is refused, the reason for that comes first.
    warnings : tuple[str, ...]
        The other warnings, such as that the totals differ. They rest on no guess.

    Examples
    --------
    >>> import io
    >>> from awns_opt import examine
    >>> reading = examine(io.BytesIO(b"Item,Ann,Bob\\ncar,6,5\\nboat,4,5"))
    >>> reading.instance.items, reading.open_points
    (('car', 'boat'), ())
    """

    instance: Instance | None
    open_points: tuple[OpenPoint, ...]
    warnings: tuple[str, ...]


def examine(path: InputFile | Sequence[InputFile], **options: Any) -> Reading:
    """Read a file as `read_instance` does, but give its refusal and its guesses as open points.

    Parameters
    ----------
    path
        A file, or a file for each person, as for `read_instance`.
    **options
        Any other arguments of `read_instance`. `Choice.added_to` adds an answer to them.

    Returns
    -------
    Reading
        The instance, unless the file is refused, and the open points. No warning is issued.

    Raises
    ------
    InputError
        If the file cannot be opened, or `read_instance` has no such argument.

    Examples
    --------
    >>> import io
    >>> from awns_opt import examine
    >>> table = b"Item;Ann;Bob\\ncar;6,000;5\\nboat;4;5"
    >>> (point,) = examine(io.BytesIO(table)).open_points
    >>> point.refuses, point.question, [choice.label for choice in point.choices]
    (True, "What does '6,000' mean?", ['read it as 6000', 'read it as 6.000'])
    >>> examine(io.BytesIO(table), **point.choices[0].added_to({})).instance.u1[0]
    Fraction(6000, 1)
    """
    for name in options:
        require_choice(name, [*inspect.signature(read_instance).parameters][1:], "argument")
    files: Any = opened(path)
    instance, refusals = None, []
    with collected_warnings() as caught:
        try:
            instance = read_instance(files, **options)
        except InputError as error:
            refusals.append(point_of(error))
    guesses = (each.point for each in caught if isinstance(each, OpenPointWarning))
    others = (str(each) for each in caught if not isinstance(each, OpenPointWarning))
    return Reading(instance, (*refusals, *dict.fromkeys(guesses)), tuple(others))
