"""The plans one move away from a plan."""

import numpy as np

from hsop.model.arrays import NONE, Array
from hsop.model.candidates import Candidate, join, take
from hsop.solver.evaluator import Evaluator
from hsop.solver.modes import MOVE_LIST


def neighbours(evaluator: Evaluator, plan: Candidate, most: int) -> Candidate:
    """For a population of one: its `most` promising moves, and each SOP a size up and down."""
    evaluator.score(take(plan, [0]), MOVE_LIST)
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
