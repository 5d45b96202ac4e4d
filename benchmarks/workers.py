"""Processes that do the jobs of `jobs.py`, with the package of this checkout or of another revision."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from benchmarks.harness import ROOT, Measured


class RefusedJobError(Exception):
    """The worker's package does not take the job's options."""


class Worker:
    def __init__(self, process: subprocess.Popen[str]) -> None:
        self._process = process

    def do(self, job: str, **arguments: Any) -> Measured:
        print(json.dumps([job, arguments], default=str), file=self._process.stdin, flush=True)
        if not (line := self._process.stdout.readline()):
            raise SystemExit(f"the worker died in the job {job}")
        answer = json.loads(line)
        if "refused" in answer:
            raise RefusedJobError(answer["refused"])
        return Measured(**answer)


@contextmanager
def worker(folder: Path | str = ROOT) -> Iterator[Worker]:
    """A process that imports awns_opt from this folder."""
    command = [sys.executable, "-P", ROOT / "benchmarks" / "jobs.py"]
    environment = os.environ | {"PYTHONPATH": str(folder)}
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
    ) as process:
        yield Worker(process)


def in_a_fresh_process(job: str, **arguments: Any) -> Measured:
    """So that the time includes what the job imports, and the peak memory is the job's own."""
    with worker() as fresh:
        return fresh.do(job, **arguments)
