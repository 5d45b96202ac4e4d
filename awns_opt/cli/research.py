"""The commands for experiments. They import the study package only when they run."""

from pathlib import Path
from typing import Any

import click

from awns_opt.api.options import METHODS
from awns_opt.cli import options
from awns_opt.cli.output import Exit, complain, deliver, json_text
from awns_opt.cli.streams import send
from awns_opt.core.errors import InputError, require_whole
from awns_opt.core.files import is_stream, require_writable, suffix_of, write_text
from awns_opt.core.problems import PROBLEMS
from awns_opt.formats.writing import valuations_text, write_valuations
from awns_opt.views.progress import study_progress
from awns_opt.views.study_text import study_text

_INSTANCE_SUFFIXES = (".instance", ".json", ".csv", ".tsv", ".xlsx")
_SUMMARY = "summary.md"


@click.command("generate")
@click.option(
    "--culture",
    "--family",
    default="uniform",
    metavar="NAME",
    help="uniform, dirichlet, euclidean, attributes, approval, contention or separation; "
    "or a whole dispute of two agents: points, house, no-revenue, ties, partition, estate, a class of "
    "knapsacks such as strong, or one of the paper's reductions: theorem-1-yes, theorem-1-no, theorem-2-yes "
    "or theorem-2-no.",
)
@click.option("--agents", default=2, help="How many agents.")
@click.option("--items", default=10, help="How many items.")
@click.option("--seed", default=42, help="The seed of the first instance; each further one adds 1.")
@click.option("--count", default=1, help="How many instances.")
@click.option(
    "-o",
    "--output",
    type=options.PATH,
    metavar="FILE_OR_FOLDER",
    help="Where to write.  [default: standard output]",
)
def generate_command(culture: str, seed: int, count: int, output: str | None, **size: int) -> None:
    """Make seeded synthetic instances."""
    from awns_opt.study import CULTURES, generate

    require_whole(count, "the count", 1, 10**6)
    first = generate(culture, seed=seed, **size)
    suffix = ".instance" if culture in CULTURES else ".json"
    output = None if output == "-" else output
    to_file = output is None or is_stream(output) or (Path(output).suffix != "" and not Path(output).is_dir())
    if to_file and count > 1:
        raise InputError("several instances need a folder: give -o a name without a suffix")
    if output is None:
        send(valuations_text(first, suffix))
    elif suffix_of(output, (suffix, *_INSTANCE_SUFFIXES)) != Path(output).suffix.lower():
        deliver(None, (output, lambda name: write_text(name, valuations_text(first, suffix))))
    elif to_file:
        deliver(None, (output, lambda name: write_valuations(first, name)))
    else:
        try:
            Path(output).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot use {output} as a folder: {error.strerror}") from None
        for each in range(seed, seed + count):
            name = f"{culture}_{size['agents']}_{size['items']}_{each}{suffix}"
            write_valuations(generate(culture, seed=each, **size), Path(output, name))


@click.command("study")
@click.argument("files", type=options.PATH, nargs=-1, metavar="[FILES or FOLDER]")
@click.option(
    "-o",
    "--output",
    required=True,
    type=options.PATH,
    metavar="OUT",
    help="The folder for results; a study in it resumes.",
)
@click.option(
    "--problem",
    "problems",
    multiple=True,
    type=click.Choice(PROBLEMS),
    help="May be repeated.  [default: rho]",
)
@click.option(
    "--method", "methods", multiple=True, type=click.Choice(METHODS), help="May be repeated.  [default: auto]"
)
@options.plans_option
@options.cap_options
@options.pareto_option
@click.option("--epsilon", metavar="NUMBER", help="For either FPTAS.  [default: 0.1]")
@options.prune_option
@click.option("--money-rates", metavar="A,B", help="What one unit of price is worth to each of a pair.")
@click.option("--entitlements", metavar="A:B", help="The shares that the two of a pair are due.")
@click.option(
    "--budgets", metavar="LIST", help="Numbers or FIRST:LAST:STEP, with commas.  [default: 0:1000:100]"
)
@click.option(
    "--modes", multiple=True, metavar="COST/PRICE,...", help="Such as avg/min.  [default: the paper's six]"
)
@click.option("--items", metavar="LOW-HIGH", help="Other sizes are skipped.  [default: 4-15]")
@click.option("--all-pairs", is_flag=True, help="Every pair of agents instead of a sampled one.")
@click.option("--seed", type=int, help="For sampling and generating.  [default: 42]")
@click.option("--count", type=int, help="Without files: how many instances to generate.  [default: 100]")
@click.option(
    "--culture", "cultures", multiple=True, metavar="NAME", help="Without files: the cultures to draw from."
)
@click.option("--time-limit", metavar="SECONDS", help="For each solve.")
@click.option("--jobs", type=int, help="Worker processes.  [default: all cores]")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@options.json_option
def study_command(
    files: tuple[str, ...], output: str, as_json: bool, modes: tuple[str, ...], **settings: Any
) -> Exit:
    """Run the paper's experiment, on files or on generated instances."""
    from awns_opt.study import run_study

    given = {key: value for key, value in settings.items() if value is not None and value != ()}
    if modes:
        given["modes"] = ",".join(modes)
    _check_summary(Path(output))
    try:
        with study_progress() as progress:
            study = run_study(files, out=output, progress=progress, **given)
    except KeyboardInterrupt:
        complain("stopped", "interrupted; run the same command again to resume")
        return Exit.STOPPED

    text = study_text(study.summary)

    def write_summary(name: str) -> None:
        from awns_opt.views.figures.study import draw_study

        drawn = draw_study(study.summary, list(study.map_points()), study.folder)
        write_text(name, "\n".join([text, *(f"![{picture}]({picture})\n" for picture in drawn)]))

    deliver(
        lambda: json_text(study.summary) if as_json else text.removesuffix("\n"),
        (str(study.folder / _SUMMARY), write_summary),
    )
    if not study.summary["solves"]:
        complain("error", f"no file gave any rows; {study.folder / 'notes.csv'} says why")
        return Exit.BAD_INPUT
    return Exit.RESULT


def _check_summary(folder: Path) -> None:
    """Refuse, before the study runs, a summary that cannot be replaced, or a picture that it shows."""
    if (summary := folder / _SUMMARY).exists():
        require_writable(summary)
    if summary.is_file():
        text = summary.read_text(encoding="utf-8", errors="replace")
        for picture in folder.glob("*.png"):
            if f"![{picture.name}]({picture.name})" in text:
                require_writable(picture)
