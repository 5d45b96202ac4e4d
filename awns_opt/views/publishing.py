"""The explanation, the report and the agreement, as Python and the command both ask for them."""

from __future__ import annotations

import math

from awns_opt.api import evidence
from awns_opt.api.advice import Advice, advise
from awns_opt.api.options import A_MOMENT, start_clock
from awns_opt.core.display.text import printable
from awns_opt.core.errors import InputError, quote
from awns_opt.core.files import PathLike, require_writable, suffix_of, write_text
from awns_opt.core.numbers import Number
from awns_opt.core.plan import Plan
from awns_opt.core.solution import Solution
from awns_opt.views.terminal import explanation_text

_SUFFIXES = (".html", ".htm")


def explain(solution: Solution | Plan) -> str:
    """Tell in plain words how a plan comes about. This is the text of `--explain`.

    Parameters
    ----------
    solution
        A `Solution` or a `Plan`.

    Returns
    -------
    str
        Numbered steps, with the agents' names. For a solution with no plan, why there is none.

    Raises
    ------
    InputError
        If `solution` is neither.

    Examples
    --------
    >>> from awns_opt import Instance, explain, solve
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> print(explain(solve(estate)))  # doctest: +ELLIPSIS
    1. What is sold
       Selling car brings in 5.
    ...
    """
    if isinstance(solution, Plan):
        return explanation_text(solution)
    if not isinstance(solution, Solution):
        raise InputError(f"expected a Solution or a Plan, such as solve(instance), not {quote(solution)}")
    if solution.plan is None:
        return printable(f"There is no plan to explain: {solution.reason or 'the search ended without one'}.")
    return explanation_text(solution.plan)


def write_report(solution: Solution, path: PathLike, *, time_limit: Number | None = None) -> None:
    """Write one printable HTML page that shows both parties the settlement. This is the page of `--report`.

    Parameters
    ----------
    solution
        What `solve` returned.
    path
        The file, whose name ends in `.html`.
    time_limit
        Seconds for the further solves that say why each item was sold. They get at most about 11.

    Raises
    ------
    InputError
        If `solution` is no `Solution`, or the file cannot be written.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from awns_opt import Instance, solve, write_report
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_report(solve(estate), path := pathlib.Path(folder, "settlement.html"))
    ...     "Ann" in path.read_text(encoding="utf-8")
    True
    """
    if not isinstance(solution, Solution):
        raise InputError(f"a report needs a Solution, such as solve(instance), not {quote(solution)}")
    clock = start_clock(time_limit)
    check_page_name(path, "report")
    require_writable(path)
    advice = advise(solution, clock.remaining)
    write_advised_report(solution, advice, path, clock.remaining)


def write_agreement(solution: Solution | Plan, path: PathLike) -> None:
    """Write the page that both parties sign. This is the page of `--agreement`.

    It has a schedule of who transfers, sells, repays and pays what, and leaves out each person's values.

    Parameters
    ----------
    solution
        What `solve` returned, or a `Plan`, such as one from `evaluate`.
    path
        The file, whose name ends in `.html`.

    Raises
    ------
    InputError
        If there is no plan, if it sells what is not for sale, or if the file cannot be written.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from awns_opt import Instance, solve, write_agreement
    >>> estate = Instance([6, 4], [5, 5], prices=[5, 1], items=["car", "boat"], agents=["Ann", "Bob"])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_agreement(solve(estate), path := pathlib.Path(folder, "agreement.html"))
    ...     "Ann transfers to Bob" in path.read_text(encoding="utf-8")
    True
    """
    if not isinstance(solution, Solution | Plan):
        raise InputError(f"expected a Solution or a Plan, such as solve(instance), not {quote(solution)}")
    plan = solution if isinstance(solution, Plan) else solution.plan
    if plan is None:
        raise InputError("there is no plan to sign")
    if plan.cost == math.inf:
        raise InputError("the plan sells an item that is not for sale, so it cannot be signed")
    check_page_name(path, "agreement")
    from awns_opt.views.report.agreement import agreement_html

    write_text(path, agreement_html(plan))


def check_page_name(path: PathLike, page: str) -> None:
    if suffix_of(path, _SUFFIXES) not in _SUFFIXES:
        raise InputError(f"cannot write the {page} to {path}: the name must end in .html")


def write_advised_report(solution: Solution, advice: Advice, path: PathLike, seconds: float) -> None:
    clock = start_clock(max(min(seconds, evidence.SECONDS), A_MOMENT))
    # Jinja and Matplotlib are slow to load: not at start-up, and on the report's own clock.
    from awns_opt.views.report.page import report_html

    write_text(path, report_html(solution, advice, lambda: evidence.gather(solution, clock)))
