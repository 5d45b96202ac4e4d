"""The folder of a study: its settings, its rows, and how far it has come. See docs/formats.md."""

from __future__ import annotations

import csv
import io
import json
import os
import platform
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from importlib import metadata
from itertools import chain
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from awns_opt.api.options import SCHEMES
from awns_opt.core.errors import InputError, quote, warn
from awns_opt.core.files import PathLike, as_path, write_text
from awns_opt.core.instance import Instance
from awns_opt.formats.csv_output import csv_text
from awns_opt.formats.reading import read_json_object
from awns_opt.study.inputs import instance_of
from awns_opt.study.instance_map import COLUMNS_OF_THE_MAP, map_points
from awns_opt.study.rows import COLUMNS, COLUMNS_BY_FORMAT, NOTE_COLUMNS, Row, blocks, typed_rows
from awns_opt.study.summary import summarise
from awns_opt.study.worker import InstanceLines

STUDY_FORMATS = tuple(COLUMNS_BY_FORMAT)
SETTINGS, PROGRESS, RESULTS, NOTES = "settings.json", "progress.json", "results.csv", "notes.csv"
_BYTES_AT_ONCE = 1 << 18
_PACKAGES = ("awns-opt", "numpy", "ortools", "pulp", "highspy")


@dataclass(frozen=True)
class Study:
    """A study's folder, from `run_study` or `open_study`. Iterating over it gives its `rows`.

    Attributes
    ----------
    folder : Path
        Where it is.
    settings : dict
        What settings.json holds: the options, the number of instances and the versions of the packages.
    done : int
        How many instances are finished.
    lengths : dict[str, int]
        How many bytes of results.csv and of notes.csv are confirmed. A killed run may have left more.

    Examples
    --------
    >>> import tempfile
    >>> from awns_opt.study import run_study
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     study = run_study(out=folder, count=1, items=4, jobs=1)
    ...     study.done, len(list(study))
    (1, 66)
    """

    folder: Path
    settings: dict[str, Any]
    done: int
    lengths: dict[str, int]

    @property
    def complete(self) -> bool:
        """Whether every instance is finished."""
        return bool(self.done == self.settings["instances"])

    @property
    def columns(self) -> tuple[str, ...]:
        """The columns of results.csv. A folder of an older format keeps its own when it is resumed."""
        return COLUMNS_BY_FORMAT[self.settings["format"]]

    def rows(self) -> Iterator[Row]:
        """Read results.csv, one row at a time.

        Returns
        -------
        Iterator[dict]
            A dict for each solve, ready for `pandas.DataFrame`. A blank cell is None.

        Examples
        --------
        >>> import tempfile
        >>> from awns_opt.study import run_study
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     study = run_study(out=folder, count=1, items=4, jobs=1)
        ...     next(study.rows())["status"]
        'optimal'
        """
        return self._unless_changed(typed_rows(csv.reader(self._lines(RESULTS)), self.columns))

    def instance(self, row: Mapping[str, Any]) -> Instance:
        """Rebuild the instance that a row was solved on.

        Parameters
        ----------
        row
            One of `rows`, or a row of a DataFrame of them.

        Returns
        -------
        Instance
            With the row's two agents in its order, the prices and costs of its mode, and its budget.

        Raises
        ------
        InputError
            If the row is not of this study, or the folder lacks the copy of the files that it read.

        Examples
        --------
        >>> import tempfile
        >>> from awns_opt import solve
        >>> from awns_opt.study import run_study
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     study = run_study(out=folder, count=1, items=4, jobs=1)
        ...     row = next(study.rows())
        ...     round(float(solve(study.instance(row)).value), 9) == round(row["rho"], 9)
        True
        """
        return instance_of(row, self.settings, self.folder)

    def notes(self) -> Iterator[dict[str, str]]:
        """Read notes.csv: the files that were skipped, unreadable or failed, and warnings about the others.

        Returns
        -------
        Iterator[dict]
            Each with the keys `instance`, `kind` and `message`.

        Examples
        --------
        >>> import tempfile
        >>> from awns_opt.study import run_study
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     study = run_study(out=folder, count=1, items=4, jobs=1)
        ...     list(study.notes())
        []
        """
        return (dict(zip(NOTE_COLUMNS, note, strict=True)) for note in csv.reader(self._lines(NOTES)))

    def map_points(self) -> Iterator[Row]:
        """Place each pair of agents on the map of instances, where similar valuations lie close together.

        Returns
        -------
        Iterator[dict]
            For each pair, its coordinates `singular1` and `singular2`, and the figures that colour the map.

        Examples
        --------
        >>> import tempfile
        >>> from awns_opt.study import run_study
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     study = run_study(out=folder, count=1, items=4, jobs=1)
        ...     next(study.map_points())["culture"]
        'uniform'
        """
        # The map reads only the first mode.
        mode = ",{},{},".format(*self.settings["modes"][0])
        lines = (line for line in self._lines(RESULTS) if mode in line)
        return map_points(
            self._unless_changed(typed_rows(csv.reader(lines), self.columns, COLUMNS_OF_THE_MAP))
        )

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The means and counts that summary.json holds, worked out from the rows."""
        try:
            return summarise(self.settings, blocks(self._texts(RESULTS), self.columns), self.notes())
        except ValueError as error:
            raise _changed(self.folder / RESULTS) from error

    def __iter__(self) -> Iterator[Row]:
        return self.rows()

    def _unless_changed(self, rows: Iterator[Row]) -> Iterator[Row]:
        """Without a checksum, an edit of the same length shows only in a cell that cannot be read."""
        try:
            yield from rows
        except (ValueError, csv.Error) as error:
            raise _changed(self.folder / RESULTS) from error

    def _lines(self, name: str) -> Iterator[str]:
        return chain.from_iterable(map(io.StringIO, self._texts(name)))

    def _texts(self, name: str) -> Iterator[str]:
        """Runs of whole lines after the header, without any that a killed run left unconfirmed."""
        if self.lengths[name]:
            with (self.folder / name).open("rb") as file:
                left = self.lengths[name] - len(file.readline())
                while left > 0 and (run := (file.read(_BYTES_AT_ONCE) + file.readline())[:left]):
                    left -= len(run)
                    yield run.decode()


def open_study(folder: PathLike) -> Study:
    """Open a study's folder, finished or not.

    Parameters
    ----------
    folder
        A folder that `run_study` or `awns study` wrote.

    Returns
    -------
    Study
        The rows that are confirmed so far.

    Raises
    ------
    InputError
        If the folder holds no study, or its files were changed after they were written.

    Examples
    --------
    >>> import tempfile
    >>> from awns_opt.study import open_study, run_study
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     study = run_study(out=folder, count=1, items=4, jobs=1)
    ...     open_study(folder).settings["seed"]
    42
    """
    path = as_path(folder)
    settings = read_json_object(path / SETTINGS)
    if settings.get("format") not in STUDY_FORMATS or not isinstance(settings.get("instances"), int):
        raise InputError(
            f"{path / SETTINGS} is not the settings of a study in format 1, 2 or 3, which this version reads"
        )
    progress = read_json_object(path / PROGRESS) if (path / PROGRESS).exists() else {}
    done, *sizes = (progress.get(key, 0) for key in ("done", RESULTS, NOTES))
    if not all(isinstance(number, int) and number >= 0 for number in (done, *sizes)):
        raise InputError(f"{path / PROGRESS} is damaged; delete it to run the study from its start")
    lengths = dict(zip((RESULTS, NOTES), sizes, strict=True))
    for name, length in lengths.items():
        size = (path / name).stat().st_size if (path / name).exists() else 0
        if size < length or (size > length and done == settings["instances"]):
            raise _changed(path / name)
        # An older folder has no checksums.
        if (key := f"{name} crc32") in progress and progress[key] != _checksum(path / name, length):
            raise _changed(path / name)
    return Study(path, settings, done, lengths)


def _changed(file: Path) -> InputError:
    return InputError(
        f"{file} was changed after the study wrote it; restore it, "
        f"or delete {PROGRESS} to run the study from its start"
    )


def _checksum(file: Path, length: int) -> int:
    """Of the first `length` bytes."""
    checksum = 0
    if length:
        with file.open("rb") as opened:
            for start in range(0, length, _BYTES_AT_ONCE):
                checksum = zlib.crc32(opened.read(min(_BYTES_AT_ONCE, length - start)), checksum)
    return checksum


@contextmanager
def claimed(folder: Path, settings: dict[str, Any]) -> Iterator[Study]:
    """The folder, locked, either new or holding a study with the same settings."""
    if not (folder / SETTINGS).exists() and any(folder.glob("[!.]*")):
        raise InputError(f"{folder} is not empty and holds no study; choose a new folder")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = FileLock(folder / ".lock").acquire(blocking=False)
    except Timeout:
        raise InputError(f"another study is writing to {folder}") from None
    except OSError as error:
        raise InputError(f"cannot use {folder} as a folder: {error.strerror}") from None
    with lock:
        versions = _versions()
        if not (folder / SETTINGS).exists():
            document = {"format": STUDY_FORMATS[-1], **settings, "versions": versions}
            write_text(folder / SETTINGS, json.dumps(document, indent=1) + "\n")
        study = open_study(folder)
        for key in (key for key in settings | study.settings if key not in ("format", "versions")):
            if study.settings.get(key) != (value := settings.get(key)):
                raise InputError(
                    f"{folder} holds a study with different settings: {key} was "
                    f"{quote(study.settings.get(key))} and is now {quote(value)}; choose a new folder"
                )
        if not study.complete and study.settings.get("versions") != versions:
            warn(f"the study in {folder} was started with other package versions than {versions}")
        yield study


def append(study: Study, batches: Iterable[list[InstanceLines]]) -> Iterator[int]:
    """Add each batch of instances for good, and yield how many are done.

    The rows reach the disk before progress.json confirms them, and unconfirmed rows are cut off first.
    """
    done = study.done
    try:
        with (study.folder / RESULTS).open("ab") as results, (study.folder / NOTES).open("ab") as notes:
            files = {RESULTS: results, NOTES: notes}
            checksums = {name: _checksum(study.folder / name, study.lengths[name]) for name in files}

            def write(name: str, text: str) -> None:
                files[name].write(data := text.encode())
                checksums[name] = zlib.crc32(data, checksums[name])

            for (name, file), header in zip(files.items(), (study.columns, NOTE_COLUMNS), strict=True):
                file.truncate(study.lengths[name])
                write(name, "" if study.lengths[name] else csv_text([header]))
            for batch in batches:
                fitted = batch if study.columns == COLUMNS else [_narrowed(each, study) for each in batch]
                for (name, file), texts in zip(files.items(), zip(*fitted, strict=True), strict=True):
                    write(name, "".join(texts))
                    file.flush()
                    os.fsync(file.fileno())
                done += len(batch)
                confirmed = {name: os.fstat(file.fileno()).st_size for name, file in files.items()}
                confirmed |= {f"{name} crc32": checksum for name, checksum in checksums.items()}
                write_text(study.folder / PROGRESS, json.dumps({"done": done, **confirmed}) + "\n")
                yield done
    except OSError as error:
        raise InputError(f"cannot write to {study.folder}: {error.strerror or error}") from None


def _narrowed(output: InstanceLines, study: Study) -> InstanceLines:
    """For a folder of format 1 or 2, which has fewer columns, and rows of a scheme only for rho."""
    text, problem, method = io.StringIO(), COLUMNS.index("problem"), COLUMNS.index("method")
    rows = (
        row[: len(study.columns)]
        for row in csv.reader(io.StringIO(output.results))
        if row[problem] == "rho" or row[method] not in SCHEMES
    )
    csv.writer(text, lineterminator="\n").writerows(rows)
    return output._replace(results=text.getvalue())


def _versions() -> dict[str, str]:
    def version(package: str) -> str:
        try:
            return metadata.version(package)
        except metadata.PackageNotFoundError:
            return "not installed"

    return {"python": platform.python_version()} | {package: version(package) for package in _PACKAGES}
