"""One question as a model that other solvers can read."""

from collections.abc import Sequence
from fractions import Fraction

from awns_opt.solvers.base.line import Candidate
from awns_opt.solvers.base.record import Record
from awns_opt.solvers.base.task import Row, Task
from awns_opt.solvers.methods import oracle_for
from awns_opt.solvers.search.question import Inquiry
from awns_opt.solvers.search.tangents import maximise_nash, product, tangent


def model_text(
    task: Task, objective: Row, unit: Fraction, cuts: Sequence[Row], suffix: str
) -> tuple[str, Fraction]:
    """The model, and the factor on its objective row: `unit` if the format can hold it, else its sign."""
    if suffix == ".pbtxt":
        from awns_opt.solvers.cpsat.export import cpsat_text

        return cpsat_text(task, objective, unit, cuts), unit
    from awns_opt.solvers.milp.export import milp_text, survives

    fits = all(survives(unit * coefficient, suffix) for coefficient in objective[:3])
    factor = unit if fits else unit / abs(unit)
    return milp_text(task, objective, factor, cuts, suffix), factor


def last_tangents(record: Record, best: Candidate) -> tuple[Row, list[Row]]:
    """The tangent at the plan of most Nash welfare, and the other tangents that its proof needs."""
    oracle = oracle_for("cpsat" if record.task.plans == "any" else "knapsack", record)
    level = product(best)
    cuts = [tangent(plan, level) for plan in maximise_nash(Inquiry(oracle, record))]
    return tangent(best, level), [cut for cut in cuts if cut.holds(best)]
