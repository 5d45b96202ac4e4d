import re
import warnings

import click

from awns_opt import InputWarning
from awns_opt.core.files import write_text
from benchmarks import (
    approximation,
    conjectures,
    experiment,
    knapsacks,
    misses,
    money,
    open_models,
    outlook,
    page,
    partitions,
    proofs,
    reach,
    speed,
    terms,
    trust,
    whole_runs,
)
from benchmarks.harness import DOCS, Setup

SECTIONS = {
    "speed": speed.compare_methods,
    "scale": reach.ten_thousand_items,
    "files": whole_runs.from_a_file,
    "frontiers": whole_runs.frontiers,
    "partitions": partitions.all_partitions,
    "open-models": open_models.under_constraints,
    "terms": terms.cost_of_terms,
    "fronts": partitions.fronts,
    "front-cost": partitions.cost_of_the_front,
    "knapsacks": knapsacks.every_class,
    "knapsack-solvers": knapsacks.against_others,
    "two-rows": knapsacks.two_rows,
    "jooken": knapsacks.jooken,
    "large-numbers": money.large_numbers,
    "estates": money.estates,
    "parts": money.divisible_items,
    "proofs": proofs.cost_of_a_proof,
    "hard-proofs": proofs.hard_proofs,
    "subset-sums": reach.subset_sums,
    "groups": reach.identical_items,
    "budgets": reach.many_budgets,
    "choice": reach.choice_of_method,
    "start": reach.start_up,
    "page": page.changes,
    "fptas": approximation.growth,
    "fptas-paper": approximation.growth_of_the_papers,
    "ratios": approximation.ratios,
    "experiment": experiment.with_the_papers_scheme,
    "map": outlook.instance_map,
    "rates": outlook.unequal_rates,
    "misses": misses.worst_cases,
    "conjectures": conjectures.search,
    "milp": trust.milp_range,
    "study": whole_runs.full_study,
}
PAGES = {
    **dict.fromkeys(("front-cost", "experiment", "map", "rates"), "study.md"),
    "ratios": "fptas.md",
    "misses": "fptas-paper.md",
    "conjectures": "../models/nash.md",
}


@click.command()
@click.argument("sections", nargs=-1, type=click.Choice(SECTIONS))
@click.option("--seeds", default=3, show_default=True, help="Instances of each kind.")
@click.option(
    "--limit", default=8.0, show_default=True, help="Seconds for each solve in the method comparison."
)
@click.option("--publish", is_flag=True, help="Put the results into the manual.")
def main(sections: tuple[str, ...], seeds: int, limit: float, publish: bool) -> None:
    """Run all sections, or those named. It stops with an error if two answers disagree."""
    warnings.simplefilter("ignore", InputWarning)
    for name in sections or SECTIONS:
        text = SECTIONS[name](Setup(range(seeds), limit, publish))
        click.echo(f"## {name}\n\n{text}\n")
        if publish:
            document = DOCS / PAGES.get(name, "benchmarks.md")
            before, _, after = re.split(f"<!-- /?{name} -->", document.read_text(encoding="utf-8"))
            write_text(document, f"{before}<!-- {name} -->\n{text}\n<!-- /{name} -->{after}")


if __name__ == "__main__":
    main()
