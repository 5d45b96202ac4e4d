"""A stand-in for the linear relaxation, since no answer may depend on its quality."""

import numpy as np

from awns_opt.solvers.lp import relaxation


def any_multipliers(matrix, room, objectives, twins, seconds):
    rng = np.random.default_rng(matrix.size)
    weights = rng.random(len(room)) * rng.integers(0, 2, len(room)) / np.abs(matrix).max(axis=1, initial=1)
    return relaxation.Relaxed(weights, rng.random(matrix.shape[1]), violated=True)
