"""Settings that force each shortcut of the searches on small instances."""

import pytest

from awns_opt.solvers.knapsack import one_cut
from awns_opt.solvers.knapsack.subset import state_dp, trail
from awns_opt.solvers.search import dinkelbach
from tests.support.multipliers import any_multipliers

FORCED = {
    "dominance": [
        (state_dp, "FEWEST_TO_THIN", 1),
        (state_dp, "FEWEST_TO_REPAIR", 1),
        (state_dp, "_STEPS_BETWEEN_REPAIRS", 1),
    ],
    "meet in the middle": [(state_dp, "MOST_STATES", 4), (state_dp, "MOST_PAIRS", 2)],
    "both": [(state_dp, "FEWEST_TO_THIN", 1), (state_dp, "MOST_STATES", 3), (trail, "BITS", 2)],
    "useless relaxation": [
        (one_cut, "relax", any_multipliers),
        (one_cut, "FEWEST_TO_RELAX_AGAIN", 0),
    ],
    "second relaxation": [(one_cut, "FEWEST_TO_RELAX_AGAIN", 0)],
    "bisection": [(dinkelbach, "PLAIN_STEPS", 0)],
}


@pytest.fixture(params=FORCED)
def forced(request, monkeypatch):
    for change in FORCED[request.param]:
        monkeypatch.setattr(*change)
