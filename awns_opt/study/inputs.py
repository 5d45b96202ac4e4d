"""The copy of its inputs that a study keeps, and the way back from a row to its instance."""

import math
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from awns_opt.core.errors import InputError, collected_warnings, quote
from awns_opt.core.files import replacing
from awns_opt.core.instance import Instance
from awns_opt.core.numbers import read_limit
from awns_opt.formats.csv_output import cell_text
from awns_opt.study.instance_map import singular_values
from awns_opt.study.settings import derivations, terms_in_order
from awns_opt.study.sources import Source, Sources
from awns_opt.study.worker import random_generator, valuations_of

INPUTS = "inputs.zip"
_SIX_DECIMALS = 1e-6
_NEEDED = ("instance", "agent1", "agent2", "cost_mode", "price_mode", "budget", "items")


def keep_inputs(sources: Sources, folder: Path) -> None:
    """Generated instances need no copy: their seed makes them again."""
    if sources.files and not (folder / INPUTS).exists():
        with (
            replacing(folder / INPUTS) as draft,
            zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive,
        ):
            for source in sources.starting_at(0):
                if source.data is not None:
                    archive.writestr(source.name, source.data)


def instance_of(row: Mapping[str, Any], settings: Mapping[str, Any], folder: Path) -> Instance:
    """`settings` is what settings.json holds."""
    try:
        name, first, second, cost, price, budget, items = (row[column] for column in _NEEDED)
        pair = int(first), int(second)
        # A row has the budget as a float, and the settings have it exactly.
        budgets = [each for each in settings["budgets"] if math.isclose(read_limit(each, "a budget"), budget)]
    except (KeyError, TypeError, ValueError, IndexError):
        raise InputError(f"expected a row of the study, with the columns {', '.join(_NEEDED)}") from None
    if not budgets or [cost, price] not in settings["modes"]:
        raise InputError("the row is not of this study, which has no such mode or budget")

    # The study has already noted every warning about this instance.
    with collected_warnings():
        source = _source(str(name), settings, folder)
        valuations = valuations_of(source, settings["items"], random_generator(source.name, settings["seed"]))
        instance = valuations.instance(
            agents=pair,
            budget=min(budgets, key=lambda each: abs(read_limit(each, "a budget") - budget)),
            **derivations((cost, price)),
            **terms_in_order(settings, reverse=pair[0] > pair[1]),
        )
    recorded = row.get("singular1")
    place, _ = singular_values(*(valuations.values[agent - 1] for agent in sorted(pair)))
    if len(instance.items) != items or (place and recorded and abs(place - recorded) > _SIX_DECIMALS):
        raise InputError(
            f"{quote(name)} is not the instance that this row was solved on: the row is of another study, "
            "or NumPy now draws other numbers from the same seed"
        )
    return instance


def _source(name: str, settings: Mapping[str, Any], folder: Path) -> Source:
    if settings["source"] == "generated":
        culture = name.removeprefix("generated-").rpartition("-")[0]
        if culture in settings["cultures"]:
            return Source(name, culture=culture)
    elif not (folder / INPUTS).exists():
        raise InputError(f"{folder} has no {INPUTS}; run the same study again, which only adds that file")
    else:
        try:
            with zipfile.ZipFile(folder / INPUTS) as archive:
                # A row has the name as a spreadsheet can safely show it.
                (entry,) = (each for each in archive.namelist() if cell_text(each) == name)
                return Source(entry, archive.read(entry), is_given=settings["source"] == "given")
        except zipfile.BadZipFile:
            raise InputError(
                f"{folder / INPUTS} is damaged; delete it and run the same study again"
            ) from None
        except ValueError:
            pass
    raise InputError(f"the study has no instance {quote(name)}, or several")
