"""From a candidate's arrays to a plan in the operator's own terms."""

import math
from collections.abc import Iterable

import numpy as np

from hsop.model.arrays import NONE, Array
from hsop.model.candidates import Candidate, terminal_injections
from hsop.model.demand import active_power_kw
from hsop.model.network import KW_PER_MW, base_current_a
from hsop.model.problem import Problem
from hsop.results.controls import describe_controls
from hsop.results.violations import find_violations
from hsop.solver import PowerFlow, Solution
from schemas.plan import (
    BranchResults,
    BusResults,
    Plan,
    Sop,
    Violation,
)


def open_ids(problem: Problem, closed: Array) -> tuple[str, ...]:
    """The open branches and switches of one switch state, in the feeder's order."""
    network, feeder = problem.network, problem.network.feeder
    changed = {
        network.parts[edge].id for edge in np.flatnonzero(closed != problem.grid.edges["given_closed"])
    }
    opened = changed.symmetric_difference(feeder.open_ids)
    return tuple(
        part.id for parts in (feeder.branches, feeder.switches) for part in parts if part.id in opened
    )


def describe_sops(problem: Problem, sops: Array, set_points: Array) -> tuple[Sop, ...]:
    """One candidate's SOPs in one period, in the feeder's order."""
    injections = terminal_injections(set_points, problem.study.loss_share).tolist()
    return tuple(
        Sop(
            site=problem.network.parts[sops["edge"][slot]].id,
            end="to" if sops["at_to_end"][slot] else "from",
            rating_mva=sops["rating"][slot],
            p_from_mw=injections[slot][0].real,
            q_from_mvar=injections[slot][0].imag,
            p_to_mw=injections[slot][1].real,
            q_to_mvar=injections[slot][1].imag,
            installed=bool(sops["installed"][slot]),
        )
        for slot in np.argsort(sops["edge"])
        if sops["edge"][slot] != NONE
    )


def candidate_of(problem: Problem, opened: Iterable[str], sops: Iterable[Sop] = ()) -> Candidate:
    """The way back: a population of one from a plan's open switches and SOPs."""
    candidate, edges = problem.as_given(), problem.network.part_edges
    candidate.closed[:] = True
    candidate.closed[0, [edges[each] for each in opened if each in edges]] = False
    slots = {int(edge): slot for slot, edge in enumerate(candidate.sops["edge"][0, : problem.installed])}
    for sop in sops:
        slot = slots.setdefault(edges[sop.site], len(slots))
        candidate.sops[0, slot] = edges[sop.site], sop.rating_mva, sop.end == "to", sop.installed
        link_mw = -sop.p_from_mw - problem.study.loss_share * math.hypot(sop.p_from_mw, sop.q_from_mvar)
        candidate.set_points[0, :, slot] = link_mw, -sop.q_from_mvar, -sop.q_to_mvar
    return candidate


def _bus_results(problem: Problem, solution: Solution) -> BusResults:
    nodes = np.flatnonzero(problem.grid.nodes["is_bus"] & ~np.isnan(solution.voltage))
    return BusResults(
        id=tuple(problem.network.buses[node].id for node in nodes),
        vm_pu=np.abs(solution.voltage[nodes]).tolist(),
        va_degree=np.angle(solution.voltage[nodes], deg=True).tolist(),
    )


def currents_a(problem: Problem, solution: Solution) -> Array:
    """For each edge the current at its worse end; for a transformer, on its `to` side."""
    network, sizes = problem.network, np.abs(solution.end_currents)
    size = np.where(network.edges["is_transformer"], sizes[:, 1], sizes.max(axis=1))
    return size * base_current_a(network.vn_kv[network.ends[:, 1]])


def _branch_results(problem: Problem, solution: Solution) -> BranchResults:
    edges = np.flatnonzero(~np.isnan(solution.end_voltages[:, 0]))
    power_kva = KW_PER_MW * solution.end_voltages[edges] * solution.end_currents[edges].conj()
    rated = problem.grid.edges["to_per_limit"][edges] > 0
    return BranchResults(
        id=tuple(problem.network.parts[edge].id for edge in edges),
        p_from_kw=power_kva[:, 0].real.tolist(),
        q_from_kvar=power_kva[:, 0].imag.tolist(),
        i_a=currents_a(problem, solution)[edges].tolist(),
        loading_percent=tuple(
            each if limit else None
            for each, limit in zip((100 * solution.loading[edges]).tolist(), rated, strict=True)
        ),
        loss_kw=(power_kva[:, 0] - power_kva[:, 1]).real.tolist(),
    )


def describe_plan(solver: PowerFlow, candidate: Candidate) -> Plan | None:
    """The plan that a population of one stands for. None if it has no solution."""
    problem, solution = solver.problem, solver.solve(candidate)
    if solution is None:
        return None
    score, network = solution.score, problem.network
    violations = list(find_violations(problem, solution.envelope))
    if score["ops"] > problem.rules["max_ops"]:
        violations.append(
            Violation(kind="switch_ops", element=None, value=score["ops"], limit=problem.rules["max_ops"])
        )
    sops = describe_sops(problem, candidate.sops[0], candidate.set_points[0, 0])
    power_kw = active_power_kw(problem.grid, network, problem.power_kva[0], np.abs(solution.voltage))
    load_kw, generation_kw = np.split(power_kw, [len(network.feeder.loads)])
    nominal_pu = np.where(np.isnan(solution.voltage), np.nan, 1.0)
    stated_kw = active_power_kw(problem.grid, network, problem.power_kva[0], nominal_pu)[: len(load_kw)]
    shunt_kw = KW_PER_MW * solution.shunt_mw
    return Plan(
        open=open_ids(problem, candidate.closed[0]),
        sops=sops,
        loss_kw=KW_PER_MW * score["loss"],
        converter_loss_kw=max(0.0, -KW_PER_MW * sum(sop.p_from_mw + sop.p_to_mw for sop in sops)),
        load_kw=stated_kw.sum() + shunt_kw,
        generation_kw=generation_kw.sum(),
        source_kw=load_kw.sum() + shunt_kw + KW_PER_MW * score["loss"] - generation_kw.sum(),
        vmin_pu=score["vmin"],
        vmax_pu=score["vmax"],
        max_loading_percent=100 * solution.loading.max()
        if problem.grid.edges["to_per_limit"].any()
        else None,
        switch_ops=score["ops"],
        feasible=not violations,
        violations=tuple(violations),
        controls=describe_controls(problem, solution.controls[None])[0],
        loops=solution.loops,
        buses=_bus_results(problem, solution),
        branches=_branch_results(problem, solution),
    )
