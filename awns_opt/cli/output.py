"""What all commands share on the way out."""

import json
import os
from collections.abc import Iterable
from enum import IntEnum
from pathlib import Path

import click

from awns_opt.core.errors import InputError
from awns_opt.core.files import write_text
from awns_opt.core.text import printable
from awns_opt.formats.csv_output import csv_text

PLOT_SUFFIXES = (".png", ".svg", ".pdf")


class Exit(IntEnum):
    RESULT = 0
    FAILED = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    STOPPED = 4


def complain(kind: str, message: object) -> None:
    click.echo(f"{kind}: {printable(str(message))}", err=True)


def print_json(document: object) -> None:
    click.echo(json.dumps(document, indent=2, allow_nan=False))


def check_outputs(inputs: Iterable[str], *outputs: str | None) -> None:
    """Refuse, before any long solve, an output that cannot be written or would replace an input."""
    taken = [Path(name) for name in inputs if name != "-"]
    for output in (Path(name) for name in outputs if name is not None and name != "-"):
        try:
            if output.is_dir() or not output.resolve().parent.is_dir():
                raise InputError(f"cannot write {output}: it is a folder, or its folder does not exist")
            if any(_same_file(output, other) for other in taken) or _is_standard_input(output):
                raise InputError(f"will not write {output}: this command already reads or writes that file")
        except (OSError, RuntimeError) as error:  # a loop of links is a RuntimeError before Python 3.13
            raise InputError(f"cannot write {output}: {error}") from None
        taken.append(output)


def _same_file(first: Path, second: Path) -> bool:
    return (
        first.samefile(second) if first.exists() and second.exists() else first.resolve() == second.resolve()
    )


def _is_standard_input(path: Path) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(0))
    except OSError:
        return False


def check_formats(as_json: bool, csv: str | None, plot: str | None) -> None:
    if as_json and csv == "-":
        raise InputError("--json and --csv - both want standard output; give --csv a file name")
    if plot is not None and Path(plot).suffix.lower() not in PLOT_SUFFIXES:
        raise InputError(f"cannot plot to {plot}: the name must end in {', '.join(PLOT_SUFFIXES)}")


def emit(text: str, document: object, records: list[list[object]], *, as_json: bool, csv: str | None) -> None:
    """Print one of the three forms of a result, and save the CSV if it has a file."""
    if as_json:
        print_json(document)
    elif csv == "-":
        click.echo(csv_text(records), nl=False)
    else:
        click.echo(text)
    if csv is not None and csv != "-":
        write_text(csv, csv_text(records))
