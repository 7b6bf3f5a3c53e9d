"""What the decision on a plan needs of capacity: its room for load, and conductors in place of its SOPs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hsop.control import Control
from hsop.model.candidates import Candidate
from hsop.results.alternatives import as_alternative
from hsop.results.plans import candidate_of
from hsop.search.spaces import with_spares_attached
from hsop.studies.capacity.options import reinforced
from hsop.studies.capacity.rooms import Room, Rooms
from hsop.studies.capacity.what_grows import growth_of
from hsop.studies.conditions import Snapshot
from hsop.studies.goal import Goal
from hsop.switching.risk import risk_of
from schemas.alternatives import Alternative
from schemas.capacity import CapacitySettings, Headroom
from schemas.plan import Plan
from schemas.run import Outcome


def with_capacity(outcome: Outcome, conditions: Snapshot, control: Control) -> Outcome:
    """The outcome with both for its recommended plan. A run that has been stopped gets neither."""
    plan = outcome.recommended
    if plan is None or outcome.stopped_early or not plan.meets_limits_within_reach:
        return outcome
    laid = sorted(_in_place_of_sops(conditions, plan, control), key=_cheapest_first)
    # With profiles, finding and verifying the room would take longer than the plan.
    rooms = () if conditions.profiles else _room_for_load(conditions, plan)
    return outcome.model_copy(update={"alternatives": (*outcome.alternatives, *laid[:1]), "load_room": rooms})


def _room_for_load(conditions: Snapshot, plan: Plan) -> tuple[Headroom, ...]:
    rooms = Rooms(conditions, growth_of(conditions, CapacitySettings()))
    if not rooms.growth.most_factor:
        return ()
    before = rooms.describe(Room(rooms.limit_of(conditions.problem.as_given()), None), "given")
    builds = any(not sop.installed for sop in plan.sops)
    if not (builds or plan.switch_ops):
        return (before,)
    after = Room(rooms.limit_of(candidate_of(conditions.problem, plan.open, plan.sops)), plan)
    return before, rooms.describe(after, "sops" if builds else "switching")


def _in_place_of_sops(conditions: Snapshot, plan: Plan, control: Control) -> Iterator[Alternative]:
    """Where switching alone cannot meet the limits: conductors with it, and conductors without."""
    problem, money = conditions.problem, plan.economics
    if money is None or money.no_sop_meets_limits is not False or money.no_sop_open is None:
        return
    if all(sop.installed for sop in plan.sops):
        return
    growth = growth_of(conditions, CapacitySettings())
    # The search for conductors aims a little above today, which is only a margin if generation grows too.
    rooms = Rooms(conditions, replace(growth, grows=np.ones_like(growth.grows)))
    switched = with_spares_attached(problem, candidate_of(problem, money.no_sop_open))
    for candidate in problem.nearest_radial(), switched:
        room = reinforced(rooms, rooms.finish(candidate, steps=False), growth.today, control)
        if room and (alternative := _with_conductors(rooms, room, candidate, plan)):
            yield alternative


def _with_conductors(rooms: Rooms, room: Room, candidate: Candidate, chosen: Plan) -> Alternative | None:
    """None if it needs no conductor, breaks a limit, or takes more risk than the chosen plan."""
    conditions = replace(rooms.conditions, problem=room.limit.growth.problem)
    plan, settings = conditions.finish(candidate), conditions.problem.study.switching
    laid = rooms.describe(room, "reinforcement")
    if not (plan and plan.feasible and laid.reinforcements):
        return None
    if risk_of(plan.steps, settings) > risk_of(chosen.steps, settings):
        return None
    judged = Goal(conditions).with_reliability(plan, candidate)
    bare = as_alternative(judged, conditions.prices, reason="reinforcement")
    present_cost = None if laid.capital_cost is None else (bare.present_cost or 0.0) + laid.capital_cost
    fields = {"reinforcements": laid.reinforcements, "capital_cost": laid.capital_cost}
    return bare.model_copy(update=fields | {"present_cost": present_cost})


def _cheapest_first(alternative: Alternative) -> tuple[float, int]:
    """Without lengths there is no price, and the fewest circuits count as the cheapest."""
    cost = np.inf if alternative.present_cost is None else alternative.present_cost
    return cost, sum(each.added_circuits for each in alternative.reinforcements)
