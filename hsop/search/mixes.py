"""Plans whose new SOPs differ in rating. Other searches give all of them the same one."""

from collections.abc import Sequence
from itertools import combinations_with_replacement

import numpy as np
from numpy.random import Generator

from hsop.model.arrays import NONE
from hsop.model.candidates import Candidate, take
from hsop.search.population import Population
from hsop.search.spaces import KeySpace
from hsop.solver import DISPATCH, LOCAL_SEARCH, QUICK_LOCAL_SEARCH, Evaluator

Mix = tuple[float, ...]
"""The ratings of the new SOPs in MVA, from the largest down."""

MOST_MIXES, MOST_SOPS_IN_A_MIX, MOST_STARTS, STARTS_PER_FINALIST = 2, 5, 24, 4
# The starts of one mix may have this many nodes between them, so a large grid gets only a few.
MOST_NODES = 6000


def cheaper_mixes(bought_mva: Sequence[float], on_offer_mva: Sequence[float], most_sops: int) -> list[Mix]:
    """The mixes that come nearest to what is bought, with less in all and at most one SOP more."""
    offer, total_mva = sorted(set(on_offer_mva), reverse=True), sum(bought_mva)
    counts = range(max(len(bought_mva), 2), min(len(bought_mva) + 1, most_sops, MOST_SOPS_IN_A_MIX) + 1)
    mixes = [mix for count in counts for mix in combinations_with_replacement(offer, count)]
    cheaper = [mix for mix in mixes if mix[0] > mix[-1] and sum(mix) < total_mva - 1e-9]
    return sorted(cheaper, key=sum, reverse=True)[:MOST_MIXES]


def search_mix(evaluator: Evaluator, mix: Mix, leader: Candidate, rng: Generator) -> Candidate:
    """Local searches from many starts: where a limit binds, the sites that meet it lie far apart."""
    installed = evaluator.problem.installed
    evaluator = evaluator.with_rules({"max_sops": installed + len(mix), "new_sop_mva": mix[-1]})
    space = KeySpace(evaluator, DISPATCH)
    count = int(np.clip(MOST_NODES // len(evaluator.problem.grid.nodes), 2, MOST_STARTS))
    # Half keep the leader's open points, and draw only the sites.
    switched = take(leader, [0] * (count // 2))
    switched.sops["edge"][:, installed:] = NONE
    points = np.vstack((space.encode(switched, rng), rng.random((count // 2, space.dimension))))
    starts = space.decode(points)
    starts.sops["rating"][:, installed : installed + len(mix)] = mix
    found = Population(points, starts, evaluator.score(starts, QUICK_LOCAL_SEARCH))
    finalists = take(starts, found.distinct_ranking()[: 1 + count // STARTS_PER_FINALIST])
    evaluator.score(finalists, LOCAL_SEARCH)
    return finalists
