"""The `awns` command: parse, call, print."""

import sys
import warnings
from collections.abc import Sequence

import click

import awns_opt
from awns_opt.cli import checking, dividing, fronts, preparing, research, serving
from awns_opt.cli.output import Exit, complain
from awns_opt.cli.streams import guarded_streams
from awns_opt.core.errors import InputError, InputWarning, SolverError


@click.group(
    commands=[
        serving.serve_command,
        preparing.template_command,
        preparing.show_command,
        dividing.solve_command,
        dividing.evaluate_command,
        dividing.classic_command,
        fronts.frontier_command,
        fronts.pareto_command,
        checking.verify_command,
        checking.check_command,
        checking.export_command,
        checking.compare_command,
        research.generate_command,
        research.study_command,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True, "max_content_width": 100},
    epilog="Exit codes: 0 a result, 1 a failed check or a solver fault, 2 bad input, 3 infeasible, "
    "4 stopped with no plan.",
)
@click.version_option(awns_opt.__version__, prog_name="awns-opt")
def awns() -> None:
    """Divide indivisible items between two people by Adjusted Winner, selling instead of splitting."""


def main(arguments: Sequence[str] | None = None) -> int:
    with guarded_streams(), warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = lambda message, *_, **__: complain("warning", message)
        try:
            return int(awns.main(arguments, "awns", standalone_mode=False) or Exit.RESULT)
        except click.exceptions.NoArgsIsHelpError as error:
            error.show(sys.stderr)
            return Exit.BAD_INPUT
        except click.ClickException as error:
            complain("error", " ".join(error.format_message().split()))
            return Exit.BAD_INPUT
        except (InputError, InputWarning) as error:
            complain("error", error)
            return Exit.BAD_INPUT
        except SolverError as error:
            complain("solver fault", error)
            return Exit.FAILED
        except OSError as error:
            complain("error", error)
            return Exit.FAILED
        except click.Abort:
            complain("stopped", "interrupted")
            return Exit.STOPPED
