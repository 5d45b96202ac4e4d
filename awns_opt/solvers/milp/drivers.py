"""PuLP's solvers, set up so that they keep a time limit, obey Ctrl-C and leave no files behind."""

import inspect
import math
import os
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import pulp

from awns_opt.core.errors import InputError, quote
from awns_opt.solvers.common.native import run_interruptibly
from awns_opt.solvers.milp.variables import LpProblem

_CBC = ("PULP_CBC_CMD", "COIN_CMD")
_LOG = "solver.log"
_LONGEST_SECONDS = 2 * 10**6
"""GLPK counts milliseconds in 32 bits, and SCIP too refuses a huge limit."""


def scratch_folder(name: str) -> "tempfile.TemporaryDirectory[str]":
    """A folder for that solver's files. PuLP 3 splits CBC's command at spaces, so its path may have none."""
    parent = tempfile.gettempdir()
    if name in _CBC and _has_space(parent):
        shared = ("/tmp", "/var/tmp", os.environ.get("PUBLIC", ""), os.environ.get("PROGRAMDATA", ""))
        usable = (each for each in shared if not _has_space(each) and os.access(each, os.W_OK))
        parent = next(usable, parent)
    return tempfile.TemporaryDirectory(prefix="awns-", dir=parent, ignore_cleanup_errors=True)


def _has_space(path: str) -> bool:
    return any(map(str.isspace, path))


def driver(name: str, seconds: float, folder: Path, options: dict[str, Any]) -> Any:
    """The PuLP solver of that name. One that runs a program keeps its files in `folder`."""
    # PuLP takes a limit of 0 for none.
    limit = None if seconds > _LONGEST_SECONDS else max(seconds, 1e-3)
    if name == "GLPK_CMD":
        # glpsol takes only whole seconds.
        limit = None if limit is None else math.ceil(limit)
        options = options | {"options": ["--log", str(folder / _LOG), *options.get("options", ())]}
    elif name in _CBC:
        # CBC 2.10's preprocessing calls some feasible models infeasible.
        flags = ["preprocess off", *options.get("options", ())]
        options = {"logPath": str(folder / _LOG)} | options | {"options": flags}
    options = {"msg": False, "timeLimit": limit} | options
    if name in _CALLS:
        # These run in this process, so a subclass makes the call in a way that Ctrl-C can end.
        interruptible = type(name, (getattr(pulp, name),), {"callSolver": _CALLS[name]})
        solver = interruptible(**options)
    else:
        solver = pulp.getSolver(name, **options)
    if isinstance(solver, pulp.LpSolver_CMD):
        solver.tmpDir = str(folder)
    return solver


def check_settings(name: str, settings: dict[str, Any]) -> None:
    """PuLP hands a name that it does not know to HiGHS, and passes over the refusal."""
    if "timeLimit" in settings:
        raise InputError("give the time limit as time_limit, which holds for the whole solve")
    if not settings:
        return
    known = inspect.signature(getattr(pulp, name)).parameters
    for key in settings.keys() - known.keys():
        if name == "HiGHS":
            import highspy

            highs = highspy.Highs()
            highs.silent()
            with suppress(TypeError):
                if highs.setOptionValue(key, settings[key]) == highspy.HighsStatus.kOk:
                    continue
        elif any(each.kind is each.VAR_KEYWORD for each in known.values()):
            continue
        raise InputError(f"{name} has no setting {quote(key)} that can be {quote(settings[key])}")


def last_words(folder: Path) -> str:
    """The end of the program's log. PuLP's own error does not say what went wrong."""
    log = folder / _LOG
    lines = log.read_text(errors="replace").strip().splitlines() if log.exists() else []
    return " ".join(" ".join(lines[-2:]).split())[-200:]


def _call_highs(solver: Any, lp: LpProblem, **_: object) -> None:
    highs = lp.solverModel
    highs.HandleUserInterrupt = True
    run_interruptibly(highs.run, highs.cancelSolve, solver.timeLimit or math.inf)


def _call_scip(solver: Any, lp: LpProblem, **_: object) -> None:
    scip = lp.solverModel
    # SCIP's own handler prints to standard output, and turns Ctrl-C into a status.
    scip.setParam("misc/catchctrlc", False)
    run_interruptibly(scip.optimizeNogil, scip.interruptSolve, solver.timeLimit or math.inf)


def _call_cpsat(solver: Any, lp: LpProblem, **_: object) -> tuple[Any, Any]:
    from awns_opt.solvers.cpsat import new_solver

    seconds = solver.timeLimit or math.inf
    cpsat = new_solver(seconds)
    return cpsat, run_interruptibly(lambda: cpsat.solve(lp.solverModel), cpsat.stop_search, seconds)


_CALLS = {"HiGHS": _call_highs, "SCIP_PY": _call_scip, "CPSAT": _call_cpsat}
