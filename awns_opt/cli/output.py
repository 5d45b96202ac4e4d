"""What all commands share on the way out."""

import json
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from enum import IntEnum
from pathlib import Path
from typing import TypeAlias

import click

from awns_opt.cli.streams import say, send
from awns_opt.core.display.text import printable
from awns_opt.core.errors import InputError
from awns_opt.core.files import (
    ClosedPipeError,
    descriptor_of,
    is_stream,
    require_writable,
    suffix_of,
    write_text,
)
from awns_opt.formats.csv_output import csv_text

PLOT_SUFFIXES = (".png", ".svg", ".pdf")

Output: TypeAlias = tuple[str | None, Callable[[str], object]]
"""A name, if the user gave one, and the function that writes to it."""


class Exit(IntEnum):
    RESULT = 0
    FAILED = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    STOPPED = 4


def complain(kind: str, message: object) -> None:
    click.echo(f"{kind}: {printable(str(message))}", file=sys.stderr)


def json_text(document: object) -> str:
    return json.dumps(document, indent=2, allow_nan=False)


def print_json(document: object) -> None:
    say(json_text(document))


def is_standard_output(name: str | None) -> bool:
    return name is not None and (name == "-" or descriptor_of(name) == 1)


def check_outputs(inputs: Iterable[str], *outputs: str | None, as_json: bool = False) -> None:
    """Refuse, before any long solve, an output that cannot be written or would replace an input."""
    rivals = ["--json"] * as_json + [name for name in outputs if name and is_standard_output(name)]
    if len(rivals) > 1:
        raise InputError(f"{rivals[0]} and {rivals[1]} both want standard output; give a file name instead")
    taken = [Path(name) for name in inputs if name != "-"]
    for output in (Path(name) for name in outputs if name is not None and name != "-"):
        require_writable(output)
        if output.is_char_device() or output.is_socket():
            continue  # nothing is stored there
        if any(_same_file(output, other) for other in taken) or _is_standard_input(output):
            raise InputError(f"will not write {output}: this command already reads or writes that file")
        taken.append(output)


def _same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return os.path.realpath(first) == os.path.realpath(second)


def _is_standard_input(path: Path) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(0))
    except OSError:
        return False


def check_plot(plot: str | None) -> None:
    if plot is not None and suffix_of(plot, PLOT_SUFFIXES) not in PLOT_SUFFIXES:
        raise InputError(f"cannot plot to {plot}: the name must end in {', '.join(PLOT_SUFFIXES)}")


def write_or_send(name: str, text: str) -> None:
    if name == "-":
        send(text)
    else:
        write_text(name, text)


def csv_output(name: str | None, records: Callable[[], list[list[object]]]) -> Output:
    return name, lambda to: write_or_send(to, csv_text(records()))


def deliver(text: Callable[[], str] | None, *outputs: Output) -> None:
    """Write files, then pipes, which may block, then print. One that fails does not stop the others.

    The text is left out if an output has taken standard output.
    """
    named = [(name, write) for name, write in outputs if name is not None]
    named.sort(key=lambda output: (is_standard_output(output[0]), is_stream(output[0])))
    with ExitStack() as last_first:
        if text is not None and not any(is_standard_output(name) for name, _ in named):
            last_first.callback(lambda: say(text()))
        for name, write in reversed(named):
            last_first.callback(_write, name, write)


def _write(name: str, write: Callable[[str], object]) -> None:
    try:
        write(name)
    except ClosedPipeError:
        if not is_standard_output(name):
            raise
