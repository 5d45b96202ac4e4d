"""Reading the files of a command, and asking at a terminal about what they leave open."""

import shlex
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import click

from awns_opt import Choice, Instance, OpenPoint, examine, read_instance
from awns_opt.core.display.text import printable
from awns_opt.core.inputs.flags import reading_flags
from awns_opt.core.problems import Goal
from awns_opt.formats.case import case_in
from awns_opt.formats.reading import opened


@dataclass
class Reader:
    """`options` are arguments of `read_instance`. They grow with each answer.

    Once a case is read, `goal` is the problem that it states.
    """

    options: dict[str, Any]
    may_ask: bool
    goal: Goal | None = None

    def read(self, names: Sequence[str]) -> Instance:
        # A pipe can be read only once.
        files: Any = opened(list(names))
        if self.may_ask and "-" not in names and sys.stdin.isatty() and sys.stderr.isatty():
            self._settle(files)
        instance = read_instance(files, **self.options)
        if case := case_in(files):
            self.goal = case.goal
        return instance

    def _settle(self, files: Any) -> None:
        given, asked = self.options, set[OpenPoint]()
        while True:
            points = examine(files, **self.options).open_points
            # A small guess is not worth a question while the file is refused.
            later = points[:1] if points and points[0].refuses else points
            in_order = [*(each for each in points if each.is_basic), *later]
            point = next((each for each in in_order if each.choices and each not in asked), None)
            if point is None:
                break
            asked.add(point)
            if choice := _answer(point):
                self.options = choice.added_to(self.options)
        if self.options != given:
            _tell(f"\nFor the same reading next time, give: {shlex.join(reading_flags(self.options))}\n")


def _answer(point: OpenPoint) -> Choice | None:
    _tell(f"\n{point.source}{': ' * bool(point.source)}{point.finding[:1].upper()}{point.finding[1:]}.")
    _tell(point.question)
    for number, choice in enumerate(point.choices, 1):
        _tell(f"  {number}  {choice.label[:1].upper()}{choice.label[1:]}")
    remedy = f" ({point.remedy})" * bool(point.remedy)
    _tell(f"  0  {'Stop, to change the file' if point.refuses else 'Go on as it was read'}{remedy}")
    numbers = click.IntRange(0, len(point.choices))
    number = click.prompt("Your choice", default=0, type=numbers, err=True)
    return point.choices[number - 1] if number else None


def _tell(text: str) -> None:
    click.echo("\n".join(map(printable, text.split("\n"))), file=sys.stderr)
