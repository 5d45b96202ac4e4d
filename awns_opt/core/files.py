"""Writing a file so that it is either whole or untouched, and a device or a pipe directly."""

import errno
import os
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeAlias

from awns_opt.core.errors import InputError, quote

PathLike: TypeAlias = str | os.PathLike[str]
"""The name of a file or a folder."""

_MOST_LINKS = 40


class ClosedPipeError(InputError):
    """The reader of a pipe left before the end."""


def is_closed_pipe(error: OSError) -> bool:
    """Whether writing failed because a pipe's reader has left. Windows calls that an invalid argument."""
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL)


def as_path(path: PathLike) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"expected a file name, not {quote(path)}")
    return Path(path)


def descriptor_of(path: PathLike) -> int | None:
    """The descriptor that `path` stands for, as /dev/stdout does, or a file that our output is sent to.

    To open such a name anew would cut off what `>>` was meant to keep.
    """
    link = as_path(path)
    listings = {os.path.realpath(folder) for folder in ("/dev/fd", "/proc/self/fd")}
    # On Windows, `readlink` raises ValueError for a reparse point that is no link.
    with suppress(OSError, ValueError):
        for _ in range(_MOST_LINKS):
            if link.name.isdecimal() and len(link.name) < 10 and os.path.realpath(link.parent) in listings:
                return int(link.name)
            link = link.parent / link.readlink()
    for descriptor in (1, 2):
        with suppress(OSError):
            if link.is_file() and os.path.samestat(link.stat(), os.fstat(descriptor)):
                return descriptor
    return None


def is_stream(path: PathLike) -> bool:
    """Whether `path` is written directly: a device, a pipe or a descriptor."""
    with suppress(OSError):
        if stat.S_IFMT(as_path(path).stat().st_mode) in (stat.S_IFCHR, stat.S_IFIFO):
            return True
    return descriptor_of(path) is not None


def suffix_of(path: PathLike, known: Sequence[str]) -> str:
    """The suffix that chooses a format. A stream, whose name is seldom the user's choice, gets the first."""
    suffix = as_path(path).suffix.lower()
    return known[0] if suffix not in known and is_stream(path) else suffix


def require_writable(path: PathLike) -> None:
    """Raise now what writing would raise later. A pipe is not opened, since that would end its reader."""
    with _naming(path):
        _refuse_protected(path)
        if not is_stream(path):
            _new_draft(Path(os.path.realpath(path))).unlink()


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """A draft, which takes the place of `path`, or is sent to it, if the block ends without an error."""
    with _naming(path):
        _refuse_protected(path)
        with _sending(path) if is_stream(path) else _swapping(Path(os.path.realpath(path))) as draft:
            yield draft


def write_text(path: PathLike, text: str) -> None:
    with replacing(path) as draft:
        draft.write_bytes(text.encode())


@contextmanager
def _naming(path: PathLike) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        kind = ClosedPipeError if is_closed_pipe(error) and is_stream(path) else InputError
        raise kind(f"cannot write {path}: {error.strerror or error}") from None


def _refuse_protected(path: PathLike) -> None:
    if (descriptor := descriptor_of(path)) is not None:
        if sys.platform != "win32":
            import fcntl

            if fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY:
                raise OSError("it is open for reading only")
        return
    try:
        mode = as_path(path).stat().st_mode
    except FileNotFoundError:
        return
    if not stat.S_ISREG(mode) and not is_stream(path):
        raise OSError("it is a folder" if stat.S_ISDIR(mode) else "it is not a file, a pipe or a terminal")
    # A rename asks only the folder, and root is never refused, so we read the mode ourselves.
    if not mode & stat.S_IWUSR or not os.access(path, os.W_OK):
        raise OSError("it is read-only")
    if sys.platform == "win32" and stat.S_ISREG(mode):
        try:
            os.close(os.open(path, os.O_WRONLY))
        except PermissionError:
            raise OSError("it is open in another program, such as Excel; close it there") from None


def _new_draft(target: Path) -> Path:
    if not target.parent.is_dir():
        raise OSError("its folder does not exist")
    draft = target.with_name(f".awns-{os.urandom(6).hex()}{target.suffix}")
    draft.touch(exist_ok=False)
    return draft


@contextmanager
def _swapping(target: Path) -> Iterator[Path]:
    draft = _new_draft(target)
    try:
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def _sending(path: PathLike) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="awns-") as folder:
        draft = Path(folder, f"draft{as_path(path).suffix}")
        draft.touch()
        yield draft
        descriptor = descriptor_of(path)
        # What was printed earlier must arrive earlier.
        if printed := {1: sys.stdout, 2: sys.stderr}.get(descriptor or 0):
            printed.flush()
        opened = os.open(path, os.O_WRONLY) if descriptor is None else os.dup(descriptor)
        with os.fdopen(opened, "wb") as stream, draft.open("rb") as written:
            shutil.copyfileobj(written, stream)
