"""The commands that come before a solve: starting a sheet, and seeing how it is read."""

from pathlib import Path

import click

from awns_opt.cli import options
from awns_opt.cli.output import check_outputs, print_json
from awns_opt.cli.questions import Reader
from awns_opt.cli.streams import say, send
from awns_opt.core.errors import InputError
from awns_opt.core.files import is_stream
from awns_opt.formats.csv_output import csv_text
from awns_opt.formats.template import TEMPLATE, write_template
from awns_opt.views.instance_text import instance_text


@click.command("template")
@click.argument("output", type=options.PATH, metavar="OUT.xlsx")
def template_command(output: str) -> None:
    """Write a sheet to fill in: .xlsx or .csv, or - for standard output."""
    if output == "-":
        send(csv_text(TEMPLATE))
        return
    check_outputs([], output)
    if Path(output).exists() and not is_stream(output):
        raise InputError(
            f"will not write {output}: it exists, and may be filled in already; choose a new name"
        )
    write_template(output)


@click.command("show")
@options.files_argument
@options.json_option
@options.reading_options
def show_command(files: tuple[str, ...], reader: Reader, as_json: bool) -> None:
    """Show a file as it is understood, and all that is left out."""
    instance = reader.read(files)
    if as_json:
        print_json(instance.to_dict())
    else:
        say(instance_text(instance))
