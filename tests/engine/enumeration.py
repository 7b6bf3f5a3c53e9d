"""Every plan of a small grid, for searches to be held against."""

from itertools import combinations, product

import numpy as np

from hsop.model.candidates import take
from hsop.solver import EXACT_DISPATCH, Evaluator, radial_states


def all_radial_states(problem):
    """Each set of switches whose opening the decoder leaves as it is."""
    movable = problem.scope.movable
    opened = int((~problem.nearest_radial().closed[0, movable]).sum())
    sets = np.array(list(combinations(range(movable.sum()), opened)), int)
    keys = np.zeros((len(sets), movable.sum()))
    np.put_along_axis(keys, sets, 1.0, axis=1)
    states = radial_states(problem, keys)
    return take(states, (states.closed[:, movable] == (keys == 0)).all(axis=1))


def all_scores(problem):
    """The exact scores of all radial states, with every choice of sites, ends and ratings."""
    states, study = all_radial_states(problem), problem.study
    options = list(product(study.sop_mva, (False, True) if study.sop_model == "physical" else (False,)))
    rows, placements = [], []
    for row, closed in enumerate(states.closed):
        for count in range(problem.sop_slots - problem.installed + 1):
            for sites in combinations(np.flatnonzero(problem.scope.sites & ~closed), count):
                for chosen in product(options, repeat=count):
                    rows.append(row)
                    placements.append(
                        [(site, *option, False) for site, option in zip(sites, chosen, strict=True)]
                    )
    plans = take(states, rows)
    for sops, placement in zip(plans.sops, placements, strict=True):
        for slot, sop in enumerate(placement, problem.installed):
            sops[slot] = sop
    return Evaluator(problem).score(plans, EXACT_DISPATCH)
