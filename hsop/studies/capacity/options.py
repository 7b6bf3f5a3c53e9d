"""The cheapest of each way to reach a factor: by switching, with SOPs, and with more conductor."""

from dataclasses import replace

import numpy as np

from hsop.control import Control
from hsop.model.candidates import join, take
from hsop.model.growth import Limit
from hsop.search.growth.climb import every_state, sparing
from hsop.search.growth.limit import find_limit
from hsop.search.growth.reinforcement import least_reinforcement
from hsop.search.planner import search_best
from hsop.solver import DISPATCH, Evaluator, ranking
from hsop.studies.capacity.rooms import MOST_SEARCHES, Room, Rooms
from schemas.capacity import Way

# Factors are rounded down, so searches aim this much higher than the target.
AIM = 1.0001
SOP_EFFORT = 0.3
STATES_TRIED = 8


def reaches(limit: Limit, target: float) -> bool:
    """Whether the limits hold up to the target."""
    return limit.reach >= target


def options_for(
    rooms: Rooms, target: float, figures: dict[Way, Room], control: Control
) -> dict[Way, Room | None]:
    """A way that falls short gives the most that it can. For reinforcement that is nothing."""
    given, switching, with_sops = figures.values()
    if reaches(given.limit, target):
        return {"given": given}
    problem = rooms.growth.problem
    found: dict[Way, Room | None] = {"switching": switching}
    if reaches(switching.limit, target):
        found["switching"] = _fewest_operations(rooms, switching, target, control, new_sops=0)
    if with_sops.new_mva:
        found["sops"] = _least_rating(rooms, switching, with_sops, target, control.part(0, 0.8))
    found["reinforcement"] = reinforced(rooms, given, target, control)
    if problem.count_ops(switching.limit.state.closed[0]) and not reaches(switching.limit, target):
        found["switching_and_reinforcement"] = reinforced(rooms, switching, target, control)
    return found


def reinforced(rooms: Rooms, room: Room, target: float, control: Control) -> Room | None:
    """The same state, with the least conductor added that was found to reach the target."""
    state = room.limit.state
    for _ in range(MOST_SEARCHES):
        growth = rooms.growth
        circuits = least_reinforcement(growth, state, AIM * target, control)
        if circuits is None:
            break
        limit = find_limit(growth.with_circuits(circuits), state)
        rooms.growth = growth.watching(limit.growth.cases)
        if reaches(limit, target):
            return replace(room, limit=limit, circuits=circuits)
        if rooms.growth.cases == growth.cases:
            break
    return None


def _fewest_operations(rooms: Rooms, room: Room, target: float, control: Control, *, new_sops: int) -> Room:
    """A state that reaches the target with fewer operations than `room`, if one is found."""
    installed, quiet = rooms.growth.problem.installed, replace(control, on_progress=None)
    rules: dict[str, float] = {"max_sops": installed + new_sops}
    if new_sops:
        rules["new_sop_mva"] = float(room.limit.state.sops["rating"][0, installed:].max())
    for _ in range(MOST_SEARCHES):
        growth = sparing(rooms.growth.with_rules(rules))
        problem = growth.at(AIM * target)
        seeds = join((rooms.as_searched(room), problem.nearest_radial()))
        candidates = every_state(growth)
        if candidates is None:
            best = search_best(problem, seeds, np.random.default_rng(problem.study.seed), quiet)
            candidates, rooms.evaluations = best.candidate, rooms.evaluations + best.evaluations
        scores = Evaluator(problem).score(candidates, DISPATCH)
        for row in ranking(scores)[:STATES_TRIED].tolist():
            if scores["violation"][row] or scores["ops"][row] >= problem.count_ops(
                room.limit.state.closed[0]
            ):
                return room
            found = rooms.finish(take(candidates, [row]))
            if reaches(found.limit, target) and found.risk <= room.risk:
                return found
        if rooms.growth.cases == growth.cases:
            break
    return room


def _least_rating(rooms: Rooms, switching: Room, most: Room, target: float, control: Control) -> Room:
    """For each number of SOPs, ratings are lowered for as long as the target is still reached."""
    if not reaches(most.limit, target):
        return most
    problem = rooms.growth.problem
    ratings, counts = sorted(set(problem.study.sop_mva)), problem.sop_slots - problem.installed
    best = rooms.with_smaller_sops(most, target)
    for count in range(1, counts + 1):
        if count * ratings[0] >= best.new_mva:
            break
        # Where switching alone is enough, so is the smallest SOP.
        for rating in ratings[:1] if reaches(switching.limit, target) else reversed(ratings):
            if control.stopped or (count - 1) * ratings[0] + rating >= best.new_mva:
                continue
            rules = {"max_sops": problem.installed + count, "new_sop_mva": rating}
            room = rooms.best(
                rules, switching, control.part((count - 1) / counts, count / counts), SOP_EFFORT
            )
            if not (room.new_mva and reaches(room.limit, target) and room.risk <= most.risk):
                break
            best = min(best, rooms.with_smaller_sops(room, target), key=lambda each: each.new_mva)
    if problem.study.economics.cost_per_op and not reaches(switching.limit, target):
        count = int((best.limit.state.sops["edge"][0, problem.installed :] >= 0).sum())
        simpler = rooms.with_smaller_sops(
            _fewest_operations(rooms, best, target, control, new_sops=count), target
        )
        best = simpler if 0 < simpler.new_mva <= best.new_mva else best
    return best
