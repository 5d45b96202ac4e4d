"""The command that serves the page."""

import threading
import time
import webbrowser
from contextlib import suppress

import click

from awns_opt.cli import options
from awns_opt.cli.questions import Reader
from awns_opt.cli.streams import say
from awns_opt.core.errors import InputError
from awns_opt.formats.reading import opened


@click.command("serve")
@click.argument("files", type=options.PATH, nargs=-1, metavar="[FILE...]")
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", default=0, help="0 takes any free one.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@options.reading_options
def serve_command(files: tuple[str, ...], port: int, no_browser: bool, reader: Reader) -> None:
    """Go from a spreadsheet to the agreement in a browser.

    Nothing leaves this machine. Ctrl-C ends it.
    """
    from awns_opt.web.server import serving
    from awns_opt.web.session import Session

    session = Session()
    if files:
        session.open(opened(list(files)), reader.options)
    elif reader.options:
        raise InputError("the options say how to read a file, but no file is given")
    with suppress(KeyboardInterrupt), serving(session, port) as address:
        say(f"Open this address in a browser. Ctrl-C ends the page, so save the case first.\n{address}")
        if not no_browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        while True:
            time.sleep(3600)
