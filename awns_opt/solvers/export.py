"""One question as a model that other solvers can read."""

from collections.abc import Sequence
from fractions import Fraction

from awns_opt.solvers.base.line import Candidate
from awns_opt.solvers.base.record import Record
from awns_opt.solvers.base.rows import Row
from awns_opt.solvers.base.task import Task
from awns_opt.solvers.methods import oracle_for
from awns_opt.solvers.search.question import Inquiry, Question
from awns_opt.solvers.search.tangents import maximise_nash, product, tangent


def model_text(
    task: Task, goal: Row, unit: Fraction, cuts: Sequence[Row], suffix: str
) -> tuple[str, Fraction]:
    """A model of the least `goal`, and the factor that turns its optimum into `unit` times that."""
    rows = task.rows | {f"tangent_{number}": cut for number, cut in enumerate(cuts, 1)}
    question = Question(goal, rows)
    question = Question(goal.at_most(question.divisor * question.objective_size(task.line)), rows)
    factor = unit * question.divisor
    if suffix == ".pbtxt":
        from awns_opt.solvers.cpsat.export import cpsat_text

        return cpsat_text(task, question, factor), Fraction(1)
    from awns_opt.solvers.milp.export import milp_text, survives

    fits = all(
        survives(factor * weight, suffix) for piece in question.objective() for weight in piece.weights
    )
    left_out = Fraction(1) if fits else abs(factor)
    return milp_text(task, question, factor / left_out, suffix), left_out


def last_tangents(record: Record, best: Candidate) -> tuple[Row, list[Row]]:
    """The tangent at the plan of most Nash welfare, and the other tangents that its proof needs."""
    oracle = oracle_for("knapsack", record)
    level = product(best)
    cuts = [tangent(plan, level) for plan in maximise_nash(Inquiry(oracle, record))]
    return tangent(best, level), [cut for cut in cuts if cut.holds(best)]
