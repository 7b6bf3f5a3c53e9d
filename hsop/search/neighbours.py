"""The plans one move away from a plan."""

import numpy as np

from hsop.efforts import SURVEYED
from hsop.evaluator import Evaluator
from hsop.kernels.layout import NONE, Array, Candidate
from hsop.search.population import join, take


def neighbours(evaluator: Evaluator, plan: Candidate, most: int) -> Candidate:
    """For a population of one: its `most` promising moves, and each SOP a size up and down."""
    evaluator.score(take(plan, [0]), SURVEYED)
    work = evaluator.last_work
    moves = work.moves[: work.flow.size[0]["moves"]]
    # Placing an SOP always promises most, and must not crowd out the other kinds.
    kind = 2 * moves["places_sop"] + (moves["drops_slot"] != NONE)
    place_in_kind = (np.cumsum(kind[:, None] == np.arange(4), axis=0))[np.arange(len(kind)), kind]
    chosen = moves[np.argsort(place_in_kind, kind="stable")[:most]]
    return join((_moved(evaluator, plan, chosen), _resized(evaluator, plan)))


def _moved(evaluator: Evaluator, plan: Candidate, moves: Array) -> Candidate:
    moved, rows = take(plan, [0] * len(moves)), np.arange(len(moves))
    moved.closed[rows, moves["closes"]] = True
    moved.closed[rows, moves["opens"]] = False
    for row in np.flatnonzero(moves["places_sop"] | (moves["drops_slot"] != NONE)):
        move, sops, slot = moves[row], moved.sops[row], moves["drops_slot"][row]
        if slot == NONE:
            slot = np.argmax(sops["edge"] == NONE)
            sops["rating"][slot] = evaluator.problem.rules["new_sop_mva"]
        sops["edge"][slot], sops["at_to_end"][slot] = (
            move["opens"] if move["places_sop"] else NONE,
            move["at_to_end"],
        )
        moved.set_points[row, :, slot] = 0.0
    return moved


def _resized(evaluator: Evaluator, plan: Candidate) -> Candidate:
    ratings, sops = np.unique(evaluator.problem.study.sop_mva), plan.sops[0]
    changes = [
        (slot, step)
        for slot in np.flatnonzero((sops["edge"] != NONE) & ~sops["installed"])
        for step in np.searchsorted(ratings, sops["rating"][slot]) + np.array([-1, 1])
        if 0 <= step < len(ratings)
    ]
    resized = take(plan, [0] * len(changes))
    for row, (slot, step) in enumerate(changes):
        resized.sops["rating"][row, slot], resized.set_points[row, :, slot] = ratings[step], 0.0
    return resized


def with_an_sop_turned(plans: Candidate) -> Candidate:
    """Each plan once for each of its new SOPs, with that one at the other end of its branch."""
    rows, slots = np.nonzero((plans.sops["edge"] != NONE) & ~plans.sops["installed"])
    turned = take(plans, rows)
    turned.sops["at_to_end"][np.arange(len(rows)), slots] ^= True
    return turned
