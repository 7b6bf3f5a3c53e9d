"""`hsop capacity`: how much more load or generation fits, and the cheapest way to make room."""

import math
import time
from collections.abc import Iterator

import numpy as np

from hsop.control import Control
from hsop.results.growth import years_until
from hsop.search.growth.climb import RESOLUTION
from hsop.search.growth.reinforcement import MOST_ADDED_CIRCUITS
from hsop.studies.capacity.hosting import host_each_bus
from hsop.studies.capacity.options import options_for, reaches
from hsop.studies.capacity.rooms import Room, Rooms, held_back_findings
from hsop.studies.capacity.uncertainty import Uncertainty
from hsop.studies.capacity.what_grows import growth_of, nothing_grows_error
from hsop.studies.conditions import Snapshot, no_solution_error
from schemas.capacity import Capacity, CapacitySettings, Headroom, Way
from schemas.findings import Finding
from schemas.plan import Plan
from schemas.run import Outcome


def run(conditions: Snapshot, control: Control) -> Outcome:
    """The three figures, and whatever else the study's `[capacity]` section asks for."""
    settings, started = conditions.problem.study.capacity, time.perf_counter()
    rooms, given = Rooms(conditions, growth_of(conditions, settings)), conditions.given()
    if not rooms.growth.most_factor and (settings.target or settings.uncertain or not settings.per_bus):
        raise nothing_grows_error(conditions, settings)
    # Each part of the study gets a stretch of the progress bar, by the time that it takes as a rule.
    work = np.cumsum([0, 0.3 * settings.per_bus, 0.3, 1, bool(settings.target), 2 * settings.uncertain])
    parts = [control.part(*span) for span in zip(work[:-1] / work[-1], work[1:] / work[-1], strict=True)]
    capacity = Capacity(grow=settings.grow, growing_kw=rooms.growth.growing_kw, target=settings.target)
    if settings.per_bus:
        if given is None:
            raise no_solution_error(conditions.problem.network.feeder, "as it stands")
        capacity = capacity.model_copy(update={"buses": host_each_bus(conditions, settings, given, parts[0])})
    outcome = Outcome(given=given, capacity=capacity, findings=conditions.findings)
    if rooms.growth.most_factor:
        outcome = _with_factors(outcome, capacity, rooms, parts[1:])
    totals = {"evaluations": rooms.evaluations, "search_seconds": time.perf_counter() - started}
    return outcome.model_copy(update={"stopped_early": control.stopped, **totals})


def _with_factors(outcome: Outcome, capacity: Capacity, rooms: Rooms, parts: list[Control]) -> Outcome:
    settings = rooms.conditions.problem.study.capacity
    figures = _three_figures(rooms, *parts[:2])
    findings = list(held_back_findings(rooms.passed_over, figures["sops"]))
    options = options_for(rooms, settings.target, figures, parts[2]) if settings.target else {}
    if "reinforcement" in options and options["reinforcement"] is None:
        findings.append(_no_reinforcement_finding())
    uncertainty = Uncertainty(rooms, settings) if settings.uncertain else None
    at_risk = uncertainty and uncertainty.choose(list(figures.values()), parts[3])
    sheet = _Publisher(rooms, settings, figures["given"], uncertainty)
    given, switching, best = (sheet.headroom(room, way) for way, room in figures.items())
    priced = sorted((sheet.headroom(room, way) for way, room in options.items() if room), key=_cheapest_first)
    fields = {
        "given_factor": given.factor,
        "switching_factor": switching.factor,
        **{name: getattr(best, name) for name in ("factor", "open", "sops", "binding")},
        "figures": (given, switching, best),
        "options": tuple(priced),
        "at_risk": at_risk and sheet.headroom(at_risk, "sops" if at_risk.new_mva else "switching"),
        "risk_periods": tuple(uncertainty.periods.tolist())
        if uncertainty and rooms.conditions.profiles
        else (),
    }
    capacity = capacity.model_copy(update=fields)
    return outcome.model_copy(
        update={
            "capacity": capacity,
            "plans": tuple(sheet.plans(capacity.answer, outcome.given)),
            "findings": (*outcome.findings, *findings),
        }
    )


def _three_figures(rooms: Rooms, for_switching: Control, for_sops: Control) -> dict[Way, Room]:
    problem, given = rooms.growth.problem, rooms.given()
    switching = best = rooms.best({"max_sops": problem.installed}, given, for_switching)
    if problem.sop_slots > problem.installed:
        best = rooms.best({}, switching, for_sops)
        best = rooms.with_smaller_sops(best, max(best.limit.factor * (1 - RESOLUTION), switching.limit.reach))
    return {"given": given, "switching": switching, "sops": best}


def _cheapest_first(option: Headroom) -> tuple[bool, float, int]:
    """Those with no price follow those that have one. Of those that fall short, the nearest comes first."""
    if not option.reaches_target:
        return True, -(option.shown_at or 0.0), option.switch_ops
    return False, math.inf if option.cost is None else option.cost, option.switch_ops


def _no_reinforcement_finding() -> Finding:
    return Finding(
        severity="info",
        code="reinforcement_falls_short",
        cause=f"With the switches as they stand, no reinforcement was found that reaches the target, with up "
        f"to {MOST_ADDED_CIRCUITS} more circuits on each branch. Transformers and switches are not replaced.",
    )


class _Publisher:
    """Describes rooms, and numbers the plans that lead to them."""

    def __init__(
        self, rooms: Rooms, settings: CapacitySettings, given: Room, uncertainty: Uncertainty | None
    ) -> None:
        self._rooms, self._settings, self._uncertainty = rooms, settings, uncertainty
        self._plans: list[Plan] = []
        reach = given.limit.reach if given.limit.ending in ("limit", "always_broken") else None
        self._given_years = years_until(reach, settings.growth_rate)

    def headroom(self, room: Room, way: Way) -> Headroom:
        settings, headroom = self._settings, self._rooms.describe(room, way)
        if room.plan and room.plan not in self._plans:
            self._plans.append(room.plan)
        years, before = years_until(headroom.factor, settings.growth_rate), self._given_years
        fields = {
            "plan": self._plans.index(room.plan) if room.plan else None,
            "years": years,
            "years_bought": None if years is None or before is None else years - before,
            "reaches_target": reaches(room.limit, settings.target) if settings.target else None,
            "risk": self._uncertainty.report(room) if self._uncertainty else None,
        }
        return headroom.model_copy(update=fields)

    def plans(self, answer: Headroom | None, given: Plan | None) -> Iterator[Plan]:
        """The answer's plan is the recommended one. If it has none, the last that was found is."""
        number = len(self._plans) - 1 if answer is None or answer.plan is None else answer.plan
        for place, plan in enumerate(self._plans):
            appraised = self._rooms.conditions.prices.appraise(plan, given, None)
            yield appraised.model_copy(update={"recommended": place == number})
