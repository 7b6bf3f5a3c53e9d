"""Where controls have settled, and which of them hunt."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal

from hsop.model.arrays import BANK, TAP, Array
from hsop.model.network import KW_PER_MW
from hsop.model.problem import Problem
from schemas.findings import Finding
from schemas.plan import ControlState, Plan
from schemas.run import Outcome
from schemas.schedule import Period

Kind = Literal["tap", "shunt", "generator"]
_WIDER_BAND = "Widen its dead band to more than one step, and check the targets of the controls near it."
_HUNTING: dict[Kind, tuple[str, str]] = {
    "tap": ("The tap changer of", _WIDER_BAND),
    "shunt": ("The switched bank", _WIDER_BAND),
    "generator": (
        "Generator",
        "Check its target, its limits and its curve, and those of the controls near it.",
    ),
}


def describe_controls(problem: Problem, settled: Array) -> list[tuple[ControlState, ...]]:
    """For each row, the taps, banks and generators that have supply, in the feeder's order."""
    network, controls = problem.network, problem.grid.controls
    named: list[tuple[int, int, int, Kind, str]] = []
    for column, (kind, number) in enumerate(controls[["kind", "element"]].tolist()):
        if kind == TAP:
            named.append((0, number, column, "tap", network.parts[number].id))
        elif kind == BANK:
            named.append((1, number, column, "shunt", network.feeder.shunts[number].id))
        else:
            named.append((2, number, column, "generator", network.feeder.generators[number].id))
    named.sort()
    return [
        tuple(
            _state(kind, element, *row[column])
            for _, _, column, kind, element in named
            if not math.isnan(row[column][0])
        )
        for row in settled.tolist()
    ]


def _state(kind: Kind, element: str, setting: float, hunts: bool) -> ControlState:
    if kind == "generator":
        return ControlState(kind=kind, element=element, q_kvar=KW_PER_MW * setting, hunts=hunts)
    return ControlState(kind=kind, element=element, position=setting, hunts=hunts)


def hunting_anywhere(problem: Problem, settled: Array, shown: int) -> tuple[ControlState, ...]:
    """The controls in the period that a plan is shown in. Those that hunt in any period are marked."""
    row = settled[[shown]]
    row["hunts"] = settled["hunts"].any(axis=0)
    return describe_controls(problem, row)[0]


def with_hunting_findings(outcome: Outcome) -> Outcome:
    """The outcome with a finding for each control that finds no rest in a state that it publishes."""
    findings = tuple(_hunting(outcome))
    return outcome.model_copy(update={"findings": (*outcome.findings, *findings)}) if findings else outcome


def _hunting(outcome: Outcome) -> Iterator[Finding]:
    groups: dict[str, Sequence[Plan | Period]] = {
        "as the grid stands": [outcome.given] if outcome.given else [],
        "in a plan": outcome.plans,
        "in the schedule": outcome.schedule.periods if outcome.schedule else (),
    }
    places: dict[tuple[Kind, str], dict[str, None]] = {}
    for place, states in groups.items():
        for control in (control for state in states for control in state.controls if control.hunts):
            places.setdefault((control.kind, control.element), {})[place] = None
    for (kind, element), where in places.items():
        subject, fix = _HUNTING[kind]
        cause = (
            f"{subject} {element} hunts {' and '.join(where)}: it never comes to rest. "
            "The figures are those of one of the states that it passes through."
        )
        yield Finding(severity="warning", code="control_hunts", element=element, cause=cause, fix=fix)
