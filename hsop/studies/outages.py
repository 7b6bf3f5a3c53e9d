"""`hsop outages`: who stays dark after each fault, and how to bring them back."""

import time
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from hsop.control import Control
from hsop.model.network import Network
from hsop.model.problem import LOADING_SLACK, VOLTAGE_SLACK_PU
from hsop.results.violations import find_violations
from hsop.solver import PowerFlow
from hsop.studies.conditions import Snapshot, TimeSeries, no_solution_error
from hsop.studies.resupply import Case, FaultConditions, StandingGrid
from hsop.switching.resupply_steps import ResupplySheets
from schemas.feeder import Switch
from schemas.findings import Finding, InputError
from schemas.outages import Fault, Outages
from schemas.plan import Violation
from schemas.run import Outcome
from schemas.wording import first_few, suggest

# The other findings of the scope speak of plans.
_FINDINGS_OF_SCOPE = ("held_for_work", "partial_phases")


def run(conditions: Snapshot, control: Control) -> Outcome:
    """The isolation and the best resupply of each fault, and the indices that follow."""
    shared, study, started = FaultConditions.of(conditions), conditions.problem.study, time.perf_counter()
    grid = shared.standing(shared.problem.as_given())
    if grid is None:
        raise no_solution_error(shared.problem.network.feeder, "as it stands")
    max_ops = study.max_switch_ops if study.reconfigure else 0
    cases = grid.stage.search(_elements(grid), max_ops, control.part(0.0, 0.5))
    is_whole = shared.data.known and len(cases) == len(grid.stage.isolator.elements)
    year = grid.year(cases, max_ops, control.part(0.5, 0.6)) if is_whole else None
    seconds, stopped = time.perf_counter() - started, control.stopped
    ens_mwh = year.ens_mwh if year else [None] * len(cases)
    faults = tuple(_Faults(grid).describe(cases, ens_mwh, control.part(0.6, 1.0)))
    outages = Outages(faults=faults, period=shared.period)
    if year:
        remote = tuple(grid.resupplies(year.remote_cases, remote_stage=True))
        figures = dict(year.interruptions.indices()) | {"loads": year.interruptions.by_load()}
        outages = outages.model_copy(update=figures | {"remote_resupplies": remote})
    return Outcome(
        given=conditions.given(shared.period) if isinstance(conditions, TimeSeries) else conditions.given(),
        outages=outages,
        findings=(
            *(finding for finding in conditions.findings if finding.code in _FINDINGS_OF_SCOPE),
            *_findings(grid, cases),
            *(shared.data.findings if year or not shared.data.known else ()),
        ),
        search_seconds=seconds,
        stopped_early=stopped,
    )


def _elements(grid: StandingGrid) -> list[int]:
    """Those that the study names, or else all that are live."""
    network, live = grid.problem.network, grid.stage.isolator.elements
    named = grid.problem.study.outages.elements
    if problems := [
        _not_live(network, each, live) for each in named if network.part_edges.get(each) not in live
    ]:
        raise InputError(problems)
    return sorted({network.part_edges[each] for each in named}) or live


def _not_live(network: Network, element: str, live: Sequence[int]) -> Finding:
    fix = "Name a branch or transformer that has supply."
    if element not in network.part_edges:
        cause = f"There is no branch or transformer {element!r} in service."
        fix = suggest(element, [network.parts[edge].id for edge in live], fix)
    elif isinstance(network.parts[network.part_edges[element]], Switch):
        cause = f"{element} is a switch, and switches are taken not to fail."
    else:
        cause = f"{element} is open or dead, so a fault on it interrupts nobody."
    return Finding(
        severity="error",
        code="unknown_element",
        cause=cause,
        fix=fix,
        column="outages.elements",
        element=element,
    )


def _findings(grid: StandingGrid, cases: Sequence[Case]) -> Iterator[Finding]:
    network, isolator = grid.problem.network, grid.stage.isolator
    tripped = sorted({edge for case in cases for edge in case.isolation.tripped})
    if assumed := [network.parts[edge].id for edge in tripped if isolator.assumed[edge]]:
        cause = f"Some faults have no breaker or fuse before them, so one is assumed at {first_few(assumed)}."
        fix = "List the real ones as switches of the kind breaker, recloser or fuse."
        yield Finding(severity="info", code="breakers_assumed", cause=cause, fix=fix)
    if any(find_violations(grid.problem, grid.solution.envelope)):
        cause = "The grid breaks limits before any fault. Resupply may leave those about as they are."
        fix = "To allow more after a fault, give the limits that hold in an emergency, as with --vmin."
        yield Finding(severity="warning", code="limits_broken_before_faults", cause=cause, fix=fix)
    if dead := [
        network.buses[node].id for node in np.flatnonzero(~isolator.live & (grid.conditions.load_kw > 0))
    ]:
        cause = f"The load at bus {first_few(dead)} has no supply before any fault, and counts in no figure."
        yield Finding(severity="warning", code="dead_before_faults", cause=cause)


class _Faults:
    """Puts cases into the operator's own terms."""

    def __init__(self, grid: StandingGrid) -> None:
        self._grid, self._network, self._resupplier = grid, grid.problem.network, grid.stage.resupplier
        self._sheets, feeder = ResupplySheets(self._resupplier), grid.problem.network.feeder
        self._place = {part.id: place for place, part in enumerate(chain(feeder.branches, feeder.switches))}
        self._open, self._rated = set(feeder.open_ids), grid.problem.grid.edges["to_per_limit"].any()
        standing = find_violations(grid.problem, grid.solution.envelope)
        self._broken = {(each.kind, each.element): each.value for each in standing}

    def describe(
        self, cases: Sequence[Case], ens_mwh: Sequence[float | None], control: Control
    ) -> Iterator[Fault]:
        data, resupplies = self._grid.conditions.data, {}
        for number, (case, energy) in enumerate(zip(cases, ens_mwh, strict=True)):
            fault, load_kw = case.isolation, self._grid.conditions.load_kw
            if fault.key not in resupplies:
                resupplies[fault.key] = self._resupply(case)
            part = self._network.parts[fault.element]
            yield Fault(
                element=part.id,
                name=part.name,
                tripped=self._ids(fault.tripped),
                tripped_kw=load_kw[fault.tripped_nodes].sum(),
                isolated_by=self._ids(fault.opened),
                interrupted_kw=load_kw[fault.dark_nodes].sum(),
                failures_per_year=data.failures_per_year[fault.element] if data.known else None,
                repair_h=data.repair_h[fault.element] if data.known else None,
                ens_mwh=energy,
                **resupplies[fault.key],
            )
            control.report((number + 1) / len(cases), None)

    def _ids(self, edges: Sequence[int]) -> tuple[str, ...]:
        return tuple(self._network.parts[edge].id for edge in edges)

    def _resupply(self, case: Case) -> dict:
        fault, found, buses = case.isolated, case.found, self._network.buses
        moved = self._place.keys() & self._ids((*fault.opened, *found.operated))
        unserved = np.sort(found.unserved_nodes[found.unserved_nodes < len(self._network.bus_nodes)])
        steps = self._sheets.steps(fault, found)
        fields = {
            "unserved_kw": self._grid.unserved_kw(case),
            "unserved_buses": tuple(buses[node].id for node in unserved.tolist()),
            "open": tuple(sorted(self._open ^ moved, key=self._place.__getitem__)),
            "switch_ops": len(found.operated) + len(found.formed),
            "steps": steps,
            "sops": self._grid.sop_settings(found),
            "safe": all(step.safe for step in steps),
            "exhaustive": found.exhaustive,
            "feasible": False,
        }
        solved = self._resupplier.figures(
            fault, found, [*found.operated, *(each.feed for each in found.formed)]
        )
        if solved is None:
            return fields
        figures = solved[0]
        return fields | {
            "loss_kw": figures.loss_kw,
            "vmin_pu": figures.vmin_pu,
            "max_loading_percent": 100 * figures.loading if self._rated else None,
            "feasible": figures.within_limits,
            "violations": () if found.within_limits else tuple(self._new_violations(case)),
        }

    def _new_violations(self, case: Case) -> Iterator[Violation]:
        problem = self._grid.problem
        solution = PowerFlow(problem).solve(self._resupplier.resupplied(case.isolated, case.found))
        for each in find_violations(problem, solution.envelope) if solution else ():
            before = self._broken.get((each.kind, each.element))
            slack = 100 * LOADING_SLACK if each.kind == "overload" else VOLTAGE_SLACK_PU
            if before is None or abs(each.value - each.limit) > abs(before - each.limit) + slack:
                yield each
