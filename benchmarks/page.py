"""The page of `awns serve` in Chromium: from a change to the moment that its result is shown."""

import os
import shutil
import time
from collections.abc import Callable
from statistics import median
from typing import Any

from awns_opt.formats.csv_output import csv_text
from awns_opt.formats.parsing import FileContent
from awns_opt.formats.writing import table_rows
from awns_opt.web.server import serving
from awns_opt.web.session import Session
from benchmarks.harness import Setup, draw, duration, table

_CHANGES = 3
_ANSWERED = '!document.querySelector("#page[aria-busy]")'
_CHOSEN_PLAN = f'{_ANSWERED} && !!document.querySelector(".chosen")'
_ALL_PLANS = f'{_ANSWERED} && !/for a plan|classic/.test(document.getElementById("progress").innerText)'


def _timed(page: Any, change: Callable[[], object], *conditions: str) -> list[float]:
    """The seconds until each condition holds."""
    start, times = time.perf_counter(), []
    change()
    for condition in conditions:
        while not page.evaluate(condition):
            time.sleep(0.01)
        times.append(time.perf_counter() - start)
    return times


def _typing(field: Any, text: str) -> Callable[[], object]:
    field.fill(text)
    return lambda: field.dispatch_event("change")


def _one_estate(page: Any) -> list[list[float]]:
    """For each change: a cell, the chosen plan and all plans after a new share, and a move by hand."""
    columns: list[list[float]] = [[], [], [], []]
    cell = page.get_by_label("Row 2, column 2", exact=True)
    value = int(cell.input_value())
    for step in range(_CHANGES):
        columns[0] += _timed(page, _typing(cell, str(value + step + 1)), _ANSWERED)
    _timed(page, page.get_by_role("button", name="Next: choose a plan").click, _ALL_PLANS)
    for step in range(_CHANGES):
        typing = _typing(page.locator("#entitlements-1"), str(55 + 5 * step))
        for column, seconds in zip(columns[1:], _timed(page, typing, _CHOSEN_PLAN, _ALL_PLANS), strict=False):
            column.append(seconds)
        fate = page.locator(".moves select").nth(step)
        other = "1" if fate.input_value() == "0" else "0"
        columns[3] += _timed(page, lambda fate=fate, other=other: fate.select_option(other), _ANSWERED)
    return columns


def changes(setup: Setup) -> str:
    from playwright.sync_api import sync_playwright

    session, rows = Session(), []
    with serving(session, 0) as address, sync_playwright() as playwright:
        path = os.environ.get("AWNS_BROWSER") or shutil.which("chromium")
        page = playwright.chromium.launch(
            executable_path=path, args=["--disable-background-networking"]
        ).new_page()
        for items in (50, 2000):
            runs = []
            for seed in setup.seeds:
                file = FileContent("house.csv", csv_text(table_rows(draw("house", items, seed))).encode())
                with session.changed:
                    session.perform(lambda session, file=file: session.open([file], {}))
                page.goto(address)
                runs.append(_one_estate(page))
            columns = [[each for run in column for each in run] for column in zip(*runs, strict=True)]
            rows.append(
                [f"{items:,}", *(f"{duration(median(each))}, {duration(max(each))}" for each in columns)]
            )
    header = ["Items", "A cell is read", "New shares: the chosen plan", "All four plans", "A move by hand"]
    return table(header, rows)
