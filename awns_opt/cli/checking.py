"""The commands that let others check a result."""

import sys
from itertools import chain
from pathlib import Path
from typing import Any

import click

from awns_opt import Status, Verification, check_proof, compare, export_model, read_instance, verify
from awns_opt.api.export import CAVEATS
from awns_opt.api.options import SCHEMES, VARIANT
from awns_opt.api.verify import require_solution
from awns_opt.cli import options
from awns_opt.cli.output import (
    Exit,
    check_outputs,
    check_plot,
    complain,
    csv_output,
    deliver,
    json_text,
    print_json,
)
from awns_opt.cli.questions import Reader
from awns_opt.cli.streams import say
from awns_opt.core.errors import InputError
from awns_opt.core.problems import APPROXIMATED_PROBLEMS, PLAN_FAMILIES, Family
from awns_opt.formats.options import are_reading_options
from awns_opt.formats.parsing import SUFFIXES
from awns_opt.formats.reading import files_under, naming, read_json_object
from awns_opt.views import terminal


@click.command("verify")
@options.files_argument
@click.argument("solution", type=options.PATH, metavar="SOLUTION.json")
@options.time_limit_option
@options.json_option
@options.reading_options
def verify_command(
    files: tuple[str, ...], solution: str, reader: Reader, time_limit: str | None, as_json: bool
) -> Exit:
    """Check a saved solution from scratch.

    FILE is read with the options that the solution was made with, unless others are given.
    """
    saved = read_json_object(solution)
    with naming(solution):
        require_solution(saved)
        earlier = saved.get("reading", {})
        if not are_reading_options(earlier):
            raise InputError("its entry 'reading' does not hold options for reading a file")
    return _told(
        verify(read_instance(list(files), **(earlier | reader.options)), saved, time_limit=time_limit),
        as_json,
    )


@click.command("check")
@click.argument("proof", type=options.PATH, metavar="PROOF.json")
@options.json_option
def check_command(proof: str, as_json: bool) -> Exit:
    """Check a proof from solve --proof, with no solver."""
    # Not by the name /dev/stdin, which Windows lacks, and which cannot be opened if it is a socket.
    return _told(check_proof(sys.stdin.buffer if proof == "-" else proof), as_json)


def _told(verdict: Verification, as_json: bool) -> Exit:
    if as_json:
        print_json(verdict.to_dict())
    else:
        say(str(verdict))
    return Exit.RESULT if verdict.ok else Exit.FAILED


@click.command("export")
@options.files_argument
@click.option(
    "-o",
    "--output",
    required=True,
    type=options.PATH,
    metavar="MODEL.lp",
    help="The file: .lp, .mps or .pbtxt.",
)
@options.goal_options
@click.option("--ratio", metavar="NUMBER", help="For rho: the ratio to beat.  [default: the optimum]")
@options.json_option
@options.reading_options
def export_command(
    files: tuple[str, ...], output: str, reader: Reader, as_json: bool, **settings: Any
) -> None:
    """Write the model for other solvers."""
    check_outputs(files, output, as_json=as_json)
    instance = reader.read(files)
    deliver(None, (output, lambda name: export_model(instance, name, **settings)))
    if caveat := CAVEATS.get(settings["problem"]):
        complain("note", caveat)
    if as_json:
        print_json({"format": 1, "written": [output]})


@click.command("compare")
@click.argument("files", type=options.PATH, nargs=-1, required=True, metavar="FILE_OR_FOLDER...")
@click.option(
    "--epsilon",
    multiple=True,
    default=["0.1"],
    metavar="NUMBER",
    help="Repeat it, or list several with commas.",
)
@click.option(
    "--method", multiple=True, type=click.Choice(SCHEMES), default=[VARIANT], help="Repeat it for both."
)
@click.option("--problem", type=click.Choice(APPROXIMATED_PROBLEMS), default="rho", help="What to optimise.")
@click.option(
    "--plans",
    multiple=True,
    type=click.Choice(PLAN_FAMILIES),
    help="May be repeated.  [default: all, but cut and aw for fptas alone on rho]",
)
@options.prune_option
@options.time_limit_option
@options.table_options
@options.reading_options
def compare_command(
    files: tuple[str, ...],
    reader: Reader,
    epsilon: tuple[str, ...],
    plans: tuple[Family, ...],
    as_json: bool,
    csv: str | None,
    plot: str | None,
    **settings: Any,
) -> Exit:
    """Measure our FPTAS, or the paper's, against certified optima."""
    check_plot(plot)
    files = tuple(chain.from_iterable(map(_files_in, files)))
    check_outputs(files, csv, plot, as_json=as_json)
    instances = {file: read_instance(file, **reader.options) for file in dict.fromkeys(files)}
    result = compare(instances, ",".join(epsilon).split(","), plans=plans or None, **settings)

    def draw(name: str) -> None:
        from awns_opt.views.figures.comparison import plot_comparison

        plot_comparison(result, name)

    deliver(
        lambda: json_text(result.to_dict()) if as_json else terminal.comparison_text(result),
        csv_output(csv, lambda: terminal.comparison_records(result)),
        (plot, draw),
    )
    if result.violations:
        return Exit.FAILED
    # The paper's scheme also ends `unknown` when it runs to its end and finds no plan.
    answered = (
        row.fptas_status is not Status.UNKNOWN
        or row.finding
        or (row.method != VARIANT and row.exact_status is Status.INFEASIBLE)
        for row in result.rows
    )
    return Exit.RESULT if any(answered) else Exit.STOPPED


def _files_in(name: str) -> list[str]:
    """A folder stands for the files under it that are named like instances."""
    if name == "-" or not Path(name).is_dir():
        return [name]
    files = [str(file) for file in files_under(Path(name)) if file.suffix.lower() in SUFFIXES]
    if not files:
        raise InputError(f"the folder {name} has no file whose name ends in {', '.join(SUFFIXES)}")
    return files
