"""Using the page of `awns serve` with no browser: by its controls, or over HTTP."""

import http.client
import json
import os
import shlex
import subprocess
import sys
import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from html.parser import HTMLParser
from urllib.parse import urlsplit

from awns_opt import InputError
from awns_opt.formats.parsing import FileContent
from awns_opt.web.actions import action_in
from awns_opt.web.screens import page_html
from awns_opt.web.screens.home import text_of_document
from awns_opt.web.worker import Failure
from tests.support.cases import ROOT


@dataclass
class Control:
    tag: str
    attributes: dict
    text: str = ""
    options: dict = field(default_factory=dict)
    selected: str = ""

    @property
    def message(self):
        return json.loads(self.attributes["data-send"])

    @property
    def name(self):
        return self.attributes.get("aria-label") or self.text.strip() or self.attributes.get("id", "")


class Parsed(HTMLParser):
    """The words of a page, and the controls that send something."""

    def __init__(self, html):
        super().__init__()
        self.controls, self._pieces, self._open, self._option = [], [], None, None
        self.feed(html)
        self.words = " ".join(" ".join(self._pieces).split())

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        if "data-send" in attributes and "disabled" not in attributes:
            self.controls.append(Control(tag, attributes))
            self._open = self.controls[-1] if tag in ("button", "select") else None
        self._option = attributes if tag == "option" else None

    def handle_endtag(self, tag):
        if tag in ("button", "select"):
            self._open = None
        self._option = None

    def handle_data(self, data):
        if self._option is None:
            self._pieces.append(data)
        if self._open and self._option is not None:
            self._open.options[data] = self._option["value"]
            self._open.selected = data if "selected" in self._option else self._open.selected
        elif self._open and self._open.tag == "button":
            self._open.text += data


class ThreadWorker:
    """Stands in for the process, which takes seconds to start. It cannot be interrupted."""

    def __init__(self, on_result):
        self._on_result = on_result

    def submit(self, function, *arguments):
        def run():
            try:
                result = function(*arguments)
            except InputError as error:
                result = Failure(str(error))
            self._on_result(result)

        threading.Thread(target=run, daemon=True).start()

    def interrupt(self):
        pass

    def close(self):
        pass


class Mediator:
    """Does what the page's script would, and waits for every result."""

    def __init__(self, session):
        self.session = session
        self.perform(lambda _: None)

    def perform(self, action, *, waits=True):
        with self.session.changed:
            self.session.perform(action)
            assert self.session.changed.wait_for(lambda: not (waits and self.session.search.missing), 120)
            self.html = page_html(self.session)
        self.page = Parsed(self.html)
        return self

    def open(self, *files, **options):
        contents = [
            FileContent("table.csv", each.encode())
            if isinstance(each, str)
            else FileContent(each.name, each.read_bytes())
            for each in files
        ]
        return self.perform(lambda session: session.open(contents, options))

    def send(self, message, *, waits=True):
        return self.perform(action_in(message), waits=waits)

    def control(self, name):
        found = [each for each in self.page.controls if each.name == name]
        found = found or [each for each in self.page.controls if name in each.name]
        assert found, (name, self.page.words)
        return found[0]

    def press(self, name, *, waits=True):
        return self.send(self.control(name).message, waits=waits)

    def set(self, name, value):
        control = self.control(name)
        return self.send(control.message | {"value": control.options[value] if control.options else value})

    def submit(self, form, **fields):
        return self.send(self.control(form).message | {"fields": fields})

    def says(self, text):
        return text in self.page.words

    def document(self, name):
        return text_of_document(self.session, name)

    @property
    def plan(self):
        return self.session.search.solution(self.session.case.goal).plan


def request(address, path="", body=None, headers=(), method=None):
    """The status, the headers and the text of the answer. A `path` with a leading slash replaces the key."""
    parts = urlsplit(address)
    connection = http.client.HTTPConnection(parts.hostname, parts.port, timeout=60)
    target = path if path.startswith("/") else parts.path + path
    connection.request(method or ("GET" if body is None else "POST"), target, body, dict(headers))
    answer = connection.getresponse()
    result = answer.status, answer.headers, answer.read().decode()
    connection.close()
    return result


@contextmanager
def command_serving(*arguments, **settings):
    """The real command and its address. `AWNS_COMMAND` names an installed one to use instead."""
    installed = os.environ.get("AWNS_COMMAND")
    command = shlex.split(installed) if installed else [sys.executable, "-m", "awns_opt"]
    with subprocess.Popen(
        [*command, "serve", "--no-browser", *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        **{"cwd": ROOT} | settings,
    ) as process:
        try:
            yield process, next(line for line in process.stdout if line.startswith("http")).strip()
        finally:
            process.kill()
