"""The room for growth: each factor, each bus, each price and each risk."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from adapters.verification.audit import Audit
from adapters.verification.checks import horizon
from adapters.verification.checks.figures import compare
from adapters.verification.checks.growth import ROUNDING, check_headroom, is_state_of
from adapters.verification.checks.hosting import check_hosting
from adapters.verification.checks.risk_sampling import check_risk
from adapters.verification.physics.growth import GrownGrid
from schemas.capacity import Capacity, Headroom
from schemas.run import Outcome

SUBJECT = "the room for growth"
# What differs between two entries for one state.
_LABELS = {"way": "sops", "plan": None}


def verify(audit: Audit, outcome: Outcome) -> Outcome:
    """The plans that lead to each state have been verified as any others are."""
    capacity, settings = outcome.capacity, audit.study.capacity
    if capacity is None:
        return outcome
    audit.require(SUBJECT, _check_parts(audit, capacity))
    rooms = [
        *((f"the figure for `{each.way}`", each) for each in capacity.figures),
        *((f"the option `{each.way}`", each) for each in capacity.options),
        *([("the plan at risk", capacity.at_risk)] if capacity.at_risk else []),
    ]
    sampled: set[Headroom] = set()
    for subject, room in rooms:
        grid = check_headroom(audit, room, subject, settings)
        audit.require(
            subject, _check_plan(audit, room, outcome), _check_worth(audit, room, capacity.figures[0])
        )
        if room.risk and (state := room.model_copy(update=_LABELS)) not in sampled:
            sampled.add(state)
            problems = check_risk(audit, grid, room, room.risk, capacity.risk_periods or (0,))
            audit.confirm_or_admit(subject, problems, horizon.doubt_about_positions(grid, "The risks"))
    audit.require(SUBJECT, _check_figures(capacity), _check_options(audit, capacity), _check_answer(outcome))
    if settings.per_bus and outcome.given:
        check_hosting(audit, capacity.buses, outcome.given, whole=not outcome.stopped_early)
    return outcome


def _check_parts(audit: Audit, capacity: Capacity) -> Iterator[str]:
    """It answers what the study asks, and no more."""
    settings, growing_kw = audit.study.capacity, GrownGrid(audit.grid, audit.study.capacity).growing_kw()
    yield from compare(
        "the power that grows", capacity.growing_kw, growing_kw, ROUNDING * (1 + growing_kw), "kW"
    )
    ways = [each.way for each in capacity.figures]
    periods = range(len(audit.profiles.hours)) if audit.profiles else ()
    for what, right in (
        ("what grows", capacity.grow == settings.grow),
        ("its figures", ways == ["given", "switching", "sops"] or not (ways or growing_kw)),
        (
            "its target",
            capacity.target == settings.target and bool(capacity.options) == bool(settings.target),
        ),
        ("its plan at risk", (capacity.at_risk is not None) == settings.uncertain),
        ("its buses", settings.per_bus or not capacity.buses),
        ("the periods of its risks", bool(capacity.risk_periods) == bool(periods and settings.uncertain)),
        ("the periods of its risks", all(each in periods for each in capacity.risk_periods)),
    ):
        if not right:
            yield f"the study does not go with {what}"


def _check_plan(audit: Audit, room: Headroom, outcome: Outcome) -> Iterator[str]:
    """Its plan leads to its state. With SOPs, that plan is what shows that the limits hold today."""
    numbers = [number for number, plan in enumerate(outcome.plans) if is_state_of(plan, room)]
    if (room.plan not in numbers) if numbers else (room.plan is not None):
        yield f"plan {room.plan} is not the one that leads to it"
    elif room.plan is not None and not room.reinforcements:
        holds_today = room.ending == "unlimited" or (room.shown_at or -1.0) >= audit.study.capacity.today
        if holds_today and not outcome.plans[room.plan].feasible:
            yield "it has room to grow, though its plan breaks a limit today"


def _check_worth(audit: Audit, room: Headroom, given: Headroom) -> Iterator[str]:
    settings = audit.study.capacity

    def years_to(factor: float | None) -> float | None:
        rate = settings.growth_rate
        return None if factor is None or rate is None else math.log(max(factor, 1), 1 + rate)

    years, before = years_to(room.factor), years_to(0.0 if given.ending == "always_broken" else given.factor)
    bought = None if years is None or before is None else years - before
    yield from compare("its time", room.years, years, ROUNDING, "years")
    yield from compare("the time that it buys", room.years_bought, bought, ROUNDING, "years")
    if room.reaches_target != (settings.target and _reach(room) >= settings.target):
        yield "it does not tell whether it reaches the target"
    if (room.risk is not None) != settings.uncertain:
        yield "its risk does not go with the study"


def _reach(room: Headroom) -> float:
    if room.shown_at is not None:
        return room.shown_at
    return math.inf if room.ending == "unlimited" else -1.0


def _check_figures(capacity: Capacity) -> Iterator[str]:
    figures = capacity.figures
    if any(_reach(less) > _reach(more) for less, more in pairwise(figures)):
        yield "more freedom gives less room"
    factors = [each.factor for each in figures] or [None] * 3
    if [capacity.given_factor, capacity.switching_factor, capacity.factor] != factors:
        yield "its factors are not those of its figures"
    for name in ("open", "sops", "binding"):
        if getattr(capacity, name) != (getattr(figures[-1], name) if figures else ()):
            yield f"`{name}` is not that of its last figure"


def _check_options(audit: Audit, capacity: Capacity) -> Iterator[str]:
    options: Sequence[Headroom] = capacity.options
    if not options:
        return
    given, _, with_sops = capacity.figures
    wanted = {"given"} if given.reaches_target else {"switching"}
    if not given.reaches_target:
        wanted |= {"sops"} if any(not sop.installed for sop in with_sops.sops) else set()
        falls_short = any(each.code == "reinforcement_falls_short" for each in audit.findings)
        wanted |= set() if falls_short else {"reinforcement"}
    ways = [each.way for each in options if each.way != "switching_and_reinforcement"]
    if sorted(ways) != sorted(wanted):
        yield "it does not give each way to the target once"
    if any(
        each.way == "switching_and_reinforcement" and not (each.switch_ops and each.reinforcements)
        for each in options
    ):
        yield "it combines switching and reinforcement, but lacks one of them"
    costs = [(not each.reaches_target, math.inf if each.cost is None else each.cost) for each in options]
    if any(before > after and not (before[0] and after[0]) for before, after in pairwise(costs)):
        yield "its options are not in the order of their cost"


def _check_answer(outcome: Outcome) -> Iterator[str]:
    answer = outcome.capacity.answer if outcome.capacity else None
    if answer and answer.plan is not None and not outcome.plans[answer.plan].recommended:
        yield "the recommended plan is not that of its answer"
