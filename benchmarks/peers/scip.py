"""SCIP on the branch-flow cone model of reconfiguration with ideal SOPs, in per unit on 1 MVA.

Each branch is a pair of arcs, of which at most one is in use, and each bus but the source has one arc in.
That is tighter than one binary a branch. Bounds come from the data and the limits, never from a known answer.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from pyscipopt import Model, quicksum

from schemas import Feeder, Study
from schemas.feeder import Branch
from schemas.plan import Plan
from schemas.proof import gap_percent

KW_PER_MW = 1000.0
# No branch carries more than this multiple of the whole load, which leaves room for the loss.
FLOW_HEADROOM = 1.15
QUICK_TRY_SHARE = 0.1
CPU_CLOCK = 1


class Result(NamedTuple):
    """Where SCIP stood when it stopped. CPU time leaves out the building of the model."""

    seconds: float
    loss_kw: float
    """Infinite without a plan."""
    reached: bool


class Gap(NamedTuple):
    """How near SCIP's bound had come to a plan's loss when it stopped."""

    seconds: float
    percent: float


class _Formulation:
    def __init__(self, feeder: Feeder, study: Study) -> None:
        self.model, self._study = Model(), study
        self._kv = {bus.id: bus.vn_kv for bus in feeder.buses}
        self._sources = {source.bus: source.vm_pu for source in feeder.sources}
        self._squared = {bus.id: self._voltage(bus.id, study.voltage_band_pu(bus)) for bus in feeder.buses}
        self._most_p = FLOW_HEADROOM * sum(load.p_kw for load in feeder.loads) / KW_PER_MW
        self._most_q = FLOW_HEADROOM * sum(load.q_kvar for load in feeder.loads) / KW_PER_MW
        self._p_in: dict[str, list[Any]] = defaultdict(list)
        self._q_in: dict[str, list[Any]] = defaultdict(list)
        self._arcs_in: dict[str, list[Any]] = defaultdict(list)
        self._reach_in: dict[str, list[Any]] = defaultdict(list)
        self._arcs: dict[str, list[Any]] = {}
        self._losses: list[Any] = []
        self._closed = {branch.id: self._add_branch(branch) for branch in feeder.branches}
        if study.sops:
            self.model.addCons(quicksum(self._add_sop(branch) for branch in feeder.branches) <= study.sops)
        self._balance(feeder)
        self.model.setObjective(KW_PER_MW * quicksum(self._losses))

    def _voltage(self, bus: str, band: tuple[float, float]) -> Any:
        low, high = (self._sources[bus],) * 2 if bus in self._sources else band
        if not self._study.sops:  # with loads alone, voltage falls along every path
            high = min(high, max(self._sources.values()))
        return self.model.addVar(lb=low**2, ub=high**2)

    def _add_branch(self, branch: Branch) -> Any:
        ways = ((branch.from_bus, branch.to_bus), (branch.to_bus, branch.from_bus))
        self._arcs[branch.id] = [self._add_arc(branch, *way) for way in ways if way[1] not in self._sources]
        closed = quicksum(self._arcs[branch.id])
        self.model.addCons(closed <= 1 if self._study.reconfigure else closed == int(branch.closed))
        return closed

    def _add_arc(self, branch: Branch, start: str, end: str) -> Any:
        model, near, far = self.model, self._squared[start], self._squared[end]
        r, x = branch.r_ohm / self._kv[start] ** 2, branch.x_ohm / self._kv[start] ** 2
        used, current = model.addVar(vtype="B"), model.addVar()
        p, q = self._flow(self._most_p, used), self._flow(self._most_q, used)
        model.addCons(current <= (self._most_p**2 + self._most_q**2) / near.getLbOriginal() * used)
        # The perspective form: the sending voltage counts only as far as the arc is in use.
        sending = model.addVar(ub=near.getUbOriginal())
        model.addCons(sending <= near.getUbOriginal() * used)
        model.addCons(sending <= near - near.getLbOriginal() * (1 - used))
        model.addCons(p * p + q * q <= current * sending)
        gap = near - far - 2 * (r * p + x * q) + (r * r + x * x) * current
        model.addCons(gap <= (near.getUbOriginal() - far.getLbOriginal()) * (1 - used))
        model.addCons(gap >= (near.getLbOriginal() - far.getUbOriginal()) * (1 - used))
        self._p_in[start].append(-p)
        self._q_in[start].append(-q)
        self._p_in[end].append(p - r * current)
        self._q_in[end].append(q - x * current)
        self._arcs_in[end].append(used)
        self._losses.append(r * current)
        if self._study.sops:  # an SOP could feed a ring of buses that no source reaches
            reach = model.addVar()
            model.addCons(reach <= (len(self._kv) - 1) * used)
            self._reach_in[start].append(-reach)
            self._reach_in[end].append(reach)
        return used

    def _flow(self, most: float, used: Any) -> Any:
        """Only an SOP can send power against an arc."""
        least = -most if self._study.sops else 0.0
        flow = self.model.addVar(lb=least, ub=most)
        self.model.addCons(flow <= most * used)
        self.model.addCons(flow >= least * used)
        return flow

    def _add_sop(self, branch: Branch) -> Any:
        model, rating = self.model, max(self._study.sop_mva)
        placed, size = model.addVar(vtype="B"), model.addVar(ub=rating)
        model.addCons(placed + self._closed[branch.id] <= 1)
        model.addCons(size == rating * placed)
        p, q_from, q_to = (self._flow(rating, placed) for _ in range(3))
        for bus, active, reactive in ((branch.from_bus, p, q_from), (branch.to_bus, -p, q_to)):
            model.addCons(p * p + reactive * reactive <= size * size)
            self._p_in[bus].append(active)
            self._q_in[bus].append(reactive)
        return placed

    def start_from(self, open_ids: Iterable[str]) -> None:
        """Offer a switch state for SCIP to complete."""
        start = self.model.createPartialSol()
        for branch in open_ids:
            for arc in self._arcs[branch]:
                self.model.setSolVal(start, arc, 0.0)
        self.model.addSol(start)
        self.model.setParam("heuristics/completesol/maxunknownrate", 1.0)

    def _balance(self, feeder: Feeder) -> None:
        for load in feeder.loads:
            self._p_in[load.bus].append(-load.p_kw / KW_PER_MW)
            self._q_in[load.bus].append(-load.q_kvar / KW_PER_MW)
        for bus in (bus.id for bus in feeder.buses if bus.id not in self._sources):
            self.model.addCons(quicksum(self._p_in[bus]) == 0)
            self.model.addCons(quicksum(self._q_in[bus]) == 0)
            self.model.addCons(quicksum(self._arcs_in[bus]) == 1)
            if self._study.sops:
                self.model.addCons(quicksum(self._reach_in[bus]) == 1)


def _solve(feeder: Feeder, study: Study, target_kw: float, cap_s: float, tuned: bool) -> Result:
    formulation = _Formulation(feeder, study)
    model = formulation.model
    model.hideOutput()
    model.setParams({"limits/primal": target_kw, "limits/time": cap_s, "timing/clocktype": CPU_CLOCK})
    if tuned:
        model.setParam("nlp/disable", True)
        formulation.start_from(feeder.open_ids)  # the planner starts there too
    model.optimize()
    loss_kw = model.getObjVal() if model.getNSols() else math.inf
    return Result(model.getSolvingTime(), loss_kw, loss_kw <= target_kw)


def solve_until(feeder: Feeder, study: Study, target_kw: float, cap_s: float) -> Result:
    """Stop at the first plan that loses no more than the target. For feeders of lines and loads alone.

    With its defaults SCIP hits a small case at once or is slow to find any plan. So it gets a short try with
    those, which is not held against it, and then the whole cap with linear cuts alone and a start.
    """
    quick = _solve(feeder, study, target_kw, QUICK_TRY_SHARE * cap_s, tuned=False)
    return quick if quick.reached else _solve(feeder, study, target_kw, cap_s, tuned=True)


def close_gap(feeder: Feeder, study: Study, plan: Plan, cap_s: float, *, tuned: bool = True) -> Gap:
    """Start from the planner's plan, as hsop's proof does, and stop once the bound is near enough."""
    formulation = _Formulation(feeder, study)
    model, target_kw = formulation.model, plan.loss_kw * (1 - study.gap_percent / 100)
    model.hideOutput()
    model.setParams({"limits/dual": target_kw, "limits/time": cap_s, "timing/clocktype": CPU_CLOCK})
    model.setParam("nlp/disable", tuned)
    formulation.start_from(plan.open)
    model.optimize()
    return Gap(model.getSolvingTime(), gap_percent(plan.loss_kw, max(model.getDualbound(), 0.0)))
