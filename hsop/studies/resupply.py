"""Every fault of one state of the grid: isolated, resupplied, and added up over a year."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hsop.control import Control
from hsop.model.arrays import NONE, Array
from hsop.model.candidates import Candidate, terminal_injections
from hsop.model.outage_switchgear import Switchgear, find_switchgear
from hsop.model.problem import Problem
from hsop.model.reliability_data import FailureData, find_failure_data
from hsop.results.reliability import Interruptions
from hsop.solver import Found, Isolated, PowerFlow, Resupplier, Solution, as_carried_out, available_cores
from hsop.studies.conditions import Snapshot
from hsop.switching.isolation import Isolation, Isolator
from schemas.reliability import Resupply, SopSetting

FAULTS_WORTH_A_THREAD = 50
OPS_WHEN_STOPPED = 1
"""After the time limit or an interrupt, the faults that are left get this quick search."""


class Case(NamedTuple):
    """One fault, and what is done about it."""

    isolation: Isolation
    found: Found

    @property
    def isolated(self) -> Isolated:
        """The fault as the solver takes it."""
        return _isolated(self.isolation)


def _isolated(fault: Isolation) -> Isolated:
    return Isolated(fault.opened, fault.faulted_nodes, fault.dark_nodes)


@dataclass(frozen=True)
class FaultConditions:
    """What the faults of every state of one feeder share."""

    problem: Problem
    """With one period: with profiles, that of the highest load."""
    period: int | None
    gear: Switchgear
    data: FailureData
    load_kw: Array
    """For each node. Generation does not lessen it."""
    mean_kw: Array
    """For each load, over all periods."""

    @classmethod
    def of(cls, conditions: Snapshot) -> "FaultConditions":
        """Energy goes by the mean load, since a fault may come at any time."""
        problem, profiles, period = conditions.problem, conditions.profiles, None
        network, loads = problem.network, len(problem.network.feeder.loads)
        nodes = network.injection_nodes[:loads]
        mean_kw = problem.power_kva[0, :loads].real
        if profiles:
            series, scale_kw = profiles.p_series[:loads], profiles.p_scale_kw[:loads] * (nodes >= 0)
            period = int((profiles.values @ np.bincount(series, scale_kw, profiles.values.shape[1])).argmax())
            mean_kw = np.average(profiles.values, 0, profiles.hours)[series] * scale_kw
            problem = problem.with_periods(profiles.power_kva(np.array([period])))
        power_kw = problem.power_kva[0, :loads].real.clip(min=0)
        load_kw = np.bincount(nodes[nodes >= 0], power_kw[nodes >= 0], len(network.buses)).astype(float)
        gear, data = (
            find_switchgear(network, problem.study),
            find_failure_data(network, problem.study.outages),
        )
        return cls(problem, period, gear, data, load_kw, mean_kw.clip(min=0))

    def standing(self, candidate: Candidate) -> "StandingGrid | None":
        """A population of one with its SOPs dispatched. None if it has no solution."""
        set_points = np.zeros((1, 1, self.problem.sop_slots, 3))
        state = as_carried_out(
            self.problem, Candidate(candidate.closed.copy(), candidate.sops.copy(), set_points)
        )
        problem = self.problem.with_any_state_allowed()
        solution = PowerFlow(problem).solve(state)
        return StandingGrid(self, problem, state, solution) if solution else None


class Stage:
    """The faults of one state, dealt with by the switches of one `Switchgear`."""

    def __init__(self, grid: "StandingGrid", gear: Switchgear) -> None:
        self.isolator = Isolator(grid.problem.network, gear, grid.state.closed[0])
        self.resupplier = Resupplier(
            grid.problem, grid.state, grid.solution, gear.resupplies, grid.conditions.load_kw
        )

    def search(self, elements: Sequence[int], max_ops: int | None, control: Control) -> list[Case]:
        """Faults that the same switches isolate are searched once. No result depends on the threads."""
        isolations = [self.isolator.isolate(element) for element in elements]
        distinct = {each.key: _isolated(each) for each in isolations}
        waiting, found = iter(distinct.items()), dict[tuple, Found]()
        hurried_ops = OPS_WHEN_STOPPED if max_ops is None else min(max_ops, OPS_WHEN_STOPPED)

        def work(resupplier: Resupplier) -> None:
            for key, fault in waiting:
                ops = hurried_ops if control.stopped else max_ops
                best = resupplier.find(fault, ops)
                found[key] = (
                    best if ops == max_ops else best._replace(exhaustive=not len(best.unserved_nodes))
                )
                if resupplier is self.resupplier:
                    control.report(len(found) / len(distinct), None)

        threads = min(
            self.resupplier.problem.study.threads or available_cores(),
            1 + len(distinct) // FAULTS_WORTH_A_THREAD,
        )
        with ThreadPoolExecutor(threads) as pool:
            others = [pool.submit(work, self.resupplier.for_thread()) for _ in range(threads - 1)]
            work(self.resupplier)
            for other in others:
                other.result()
        return [Case(each, found[each.key]) for each in isolations]

    def waits_h(self, case: Case) -> Array:
        """For each node that the fault cuts off, the time until it is back. Infinite if it stays dark."""
        isolation, found = case
        reclosed_h, resupplied_h = self.isolator.waits_h(isolation, found.operated)
        if found.formed:
            resupplied_h = max(resupplied_h, self.resupplier.problem.study.outages.remote_switching_h)
        waits_h = np.empty(len(self.isolator.live))
        waits_h[isolation.tripped_nodes] = reclosed_h
        waits_h[isolation.dark_nodes] = resupplied_h
        waits_h[found.unserved_nodes] = np.inf
        return waits_h[isolation.tripped_nodes]


class Year(NamedTuple):
    """What a year's faults add up to."""

    interruptions: Interruptions
    ens_mwh: list[float]
    """For each fault."""
    remote_cases: list[Case]


class StandingGrid:
    """One solved state, before any fault."""

    def __init__(
        self, conditions: FaultConditions, problem: Problem, state: Candidate, solution: Solution
    ) -> None:
        self.conditions, self.problem, self.state, self.solution = conditions, problem, state, solution
        self.stage = Stage(self, conditions.gear)

    def unserved_kw(self, case: Case) -> float:
        """The load that waits for the repair."""
        return float(self.conditions.load_kw[case.found.unserved_nodes].sum())

    def year(self, cases: Sequence[Case], max_ops: int | None, control: Control) -> Year:
        """Whoever the control room can bring back alone does not wait for the crew."""
        conditions, gear = self.conditions, self.conditions.gear
        waits_h, remote_cases = [self.stage.waits_h(case) for case in cases], []
        if gear.remote.any() and not self.problem.study.scope.remote_only:
            remote = Stage(self, gear.without_a_crew())
            remote_cases = remote.search([case.isolation.element for case in cases], max_ops, control)
            for waits, case in zip(waits_h, remote_cases, strict=True):
                np.minimum(waits, remote.waits_h(case), out=waits, where=np.isfinite(waits))
        total = Interruptions(
            self.problem.network, conditions.data, conditions.mean_kw, self.stage.isolator.live
        )
        ens_mwh = [
            total.add(case.isolation.element, case.isolation.tripped_nodes, waits)
            for case, waits in zip(cases, waits_h, strict=True)
        ]
        return Year(total, ens_mwh, remote_cases)

    def sop_settings(self, found: Found) -> tuple[SopSetting, ...]:
        """The SOPs that run after a resupply, in the feeder's order."""
        if not self.stage.resupplier.has_sops:
            return ()
        injections = terminal_injections(found.set_points[0], self.problem.study.loss_share)
        running = [
            (site, each, None)
            for site, each in zip(found.sops["edge"], injections, strict=True)
            if site != NONE
        ]
        forming = [(each.site, each.injections_mva, "to" if each.side else "from") for each in found.formed]
        return tuple(
            SopSetting.model_validate(
                {
                    "site": self.problem.network.parts[site].id,
                    "p_from_mw": at_from.real,
                    "q_from_mvar": at_from.imag,
                    "p_to_mw": at_to.real,
                    "q_to_mvar": at_to.imag,
                    "forms_grid_at": side,
                }
            )
            for site, (at_from, at_to), side in sorted([*running, *forming], key=lambda sop: sop[0])
        )

    def resupplies(self, cases: Sequence[Case], *, remote_stage: bool) -> Iterator[Resupply]:
        """The operations of those faults that have any."""
        parts = self.problem.network.parts
        for isolation, found in cases:
            if found.operated or found.formed:
                yield Resupply(
                    element=parts[isolation.element].id,
                    remote_stage=remote_stage,
                    operated=tuple(parts[edge].id for edge in found.operated),
                    sops=self.sop_settings(found),
                )
