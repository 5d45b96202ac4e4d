"""The standard streams, which may be closed, full, or a pipe that nobody reads."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, suppress
from typing import Any, TextIO, cast

import click

from awns_opt.core.files import is_closed_pipe


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Within the block all three streams exist, and writing to standard error cannot fail."""
    for descriptor, name in enumerate(("stdin", "stdout", "stderr")):
        try:
            os.fstat(descriptor)
        except OSError:
            # Or the next file that is opened would get this number, and with it a solver's messages.
            _point_at_nothing(descriptor)
        if getattr(sys, name) is None:
            mode = "w" if descriptor else "r"
            setattr(sys, name, os.fdopen(descriptor, mode, errors="backslashreplace", closefd=False))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with redirect_stderr(cast(TextIO, _Forgiving(sys.stderr))):
            yield
    finally:
        # What is left in a buffer would fail again as Python exits, and change the exit code.
        for stream in (sys.stdout, sys.stderr):
            _Forgiving(stream).flush()


def say(text: str) -> None:
    """Print for a person, in the terminal's encoding."""
    with _printing():
        _make_room_for(text, sys.stdout)
        click.echo(text)


def send(text: str) -> None:
    """Print the bytes that a file would hold: UTF-8, whatever the terminal's encoding."""
    with _printing():
        click.echo(text.encode() if hasattr(sys.stdout, "buffer") else text, nl=False)


def _make_room_for(text: str, stream: TextIO) -> None:
    """A file or a pipe whose encoding lacks a letter changes to UTF-8. Windows gives them one that has no Ł.

    A terminal would show nonsense, so it keeps its encoding and gets an escape.
    """
    if isinstance(stream, io.TextIOWrapper) and isinstance(text, str) and not stream.isatty():
        try:
            text.encode(stream.encoding)
        except UnicodeEncodeError:
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


@contextmanager
def _printing() -> Iterator[None]:
    """A reader that has seen enough, as `head` has, is no error."""
    try:
        yield
    except OSError as error:
        _abandon(sys.stdout)
        if not is_closed_pipe(error):
            raise OSError(f"cannot write to standard output: {error.strerror or error}") from None


class _Forgiving:
    """A stream that falls silent at its first failure."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            _make_room_for(text, self._stream)
            self._stream.write(text)
        except OSError:
            _abandon(self._stream)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError:
            _abandon(self._stream)


def _abandon(stream: TextIO) -> None:
    with suppress(OSError):
        _point_at_nothing(stream.fileno())


def _point_at_nothing(descriptor: int) -> None:
    nothing = os.open(os.devnull, os.O_RDWR)
    if nothing == descriptor:
        os.set_inheritable(descriptor, True)
    else:
        os.dup2(nothing, descriptor)
        os.close(nothing)
