"""Local refinement: take moves in the order of their estimates, as long as solving confirms them."""

import math

from hsop.model.arrays import NONE, Array, Grid
from hsop.model.candidates import Candidate
from hsop.solver.kernels.compiler import inlined, kernel, part
from hsop.solver.kernels.evaluate import evaluate, is_better
from hsop.solver.kernels.layout import LIST_MOVES, Record, Work
from hsop.solver.kernels.moves import apply_move, find_moves

MOST_ROUNDS = 300
# An excess of this size costs as much as the problem's typical loss.
PRICED_EXCESS = 0.05


@kernel
def copy_candidate(source: Candidate, target: Candidate) -> None:
    for edge in range(len(source.closed)):
        target.closed[edge] = source.closed[edge]
    for slot in range(len(source.sops)):
        target.sops[slot] = source.sops[slot]
        for period in range(len(source.set_points)):
            for index in range(3):
                target.set_points[period, slot, index] = source.set_points[period, slot, index]


@inlined
def _has_failed(work: Work, move: Record) -> bool:
    """The same estimate means the same surroundings, so a move that failed would fail again."""
    return abs(work.failed_estimate[move.opens] - move.estimate) <= 1e-4 * abs(move.estimate)


@inlined
def _improves(grid: Grid, stage: Record, score: Record, other: Record) -> bool:
    if not stage.soft_limits:
        return is_better(score, other)
    excess_cost = (score.violation - other.violation) * grid.rules[0].loss_scale_mw / PRICED_EXCESS
    return score.cost + excess_cost < other.cost * (1.0 - 1e-10)


@kernel
def _apply_unrelated_moves(grid: Grid, work: Work) -> int:
    """Apply the best gaining moves that share no feeder, so that one solve serves a whole large grid."""
    places, applied = work.flow.places, 0
    for index in range(work.flow.size[0].moves):
        move = work.moves[index]
        if move.estimate >= 0:
            break
        if places[move.feeder_a].taken or places[move.feeder_b].taken or _has_failed(work, move):
            continue
        if apply_move(grid, move, work.trial):
            places[move.feeder_a].taken = places[move.feeder_b].taken = True
            applied += 1
    for index in range(work.flow.size[0].moves):
        places[work.moves[index].feeder_a].taken = places[work.moves[index].feeder_b].taken = False
    return applied


@part
def refine(grid: Grid, stage: Record, candidate: Candidate, work: Work, scores: Array) -> None:
    """Evaluate a candidate into `scores[0]`, and improve it in place until no promising move does."""
    for edge in range(len(work.failed_estimate)):
        work.failed_estimate[edge] = math.nan
    copy_candidate(candidate, work.trial)
    evaluations, rounds, next_move, far_moves, keep = 0, 0, 0, False, True
    tried, last_kept = NONE, 0
    while True:
        evaluate(grid, stage, work.trial, work, work.scores[0], 0)
        evaluations += 1
        improved = not keep and _improves(grid, stage, work.scores[0], scores[0])
        if improved or evaluations == 1:
            scores[0] = work.scores[0]
            copy_candidate(work.trial, candidate)
        if keep or improved:
            copy_candidate(candidate, work.trial)
            rounds, far_moves, keep, next_move = rounds + 1, far_moves and not improved, False, 0
            last_kept = evaluations
            if rounds > MOST_ROUNDS:
                break
            find_moves(grid, stage, candidate, work, scores[0].ops, far_moves)
            if stage.task == LIST_MOVES:
                break
            if not far_moves and _apply_unrelated_moves(grid, work) > 1:
                tried = NONE
                continue
        elif tried != NONE:
            work.failed_estimate[work.moves[tried].opens] = work.moves[tried].estimate
        copy_candidate(candidate, work.trial)
        while next_move < work.flow.size[0].moves and _has_failed(work, work.moves[next_move]):
            next_move += 1
        if next_move < work.flow.size[0].moves and evaluations - last_kept < stage.most_failures:
            apply_move(grid, work.moves[next_move], work.trial)
            tried, next_move = next_move, next_move + 1
        elif far_moves or scores[0].sops == 0:
            break
        else:
            far_moves = keep = True
    scores[0].evaluations = evaluations
