"""From a candidate's arrays to a plan in the operator's own terms."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hsop.efforts import EXACTLY_AS_SET
from hsop.evaluator import Evaluator
from hsop.kernels.entries import find_end_currents
from hsop.kernels.layout import NONE, Array, Candidate
from hsop.model.network import KW_PER_MW, base_current_a
from hsop.model.problem import Problem
from hsop.search.population import take
from schemas.plan import (
    LOADING_TOLERANCE,
    VOLTAGE_TOLERANCE_PU,
    BranchResults,
    BusResults,
    Plan,
    Sop,
    Violation,
)


@dataclass(frozen=True)
class Solution:
    """One power flow in actual per unit, by the network's own nodes and edges."""

    score: np.void
    voltage: Array
    """For each node; NaN without supply."""
    end_voltages: Array
    """For each edge at its two ends; NaN unless it is live and conducts."""
    end_currents: Array
    """For each edge, into its `from` end and out of its `to` end."""
    loading: Array
    """For each edge its current over its limit; zero where it has none."""
    loops: int


class Solver:
    """Solves single states of a problem with one period, exactly as they are set."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._evaluator = Evaluator(problem.with_rules({"has_spares": False}))

    def solve(self, candidate: Candidate) -> Solution | None:
        """None if the power flow of this population of one has no solution."""
        score, work = self._evaluator.score(candidate, EXACTLY_AS_SET)[0], self._evaluator.last_work
        if not score["converged"]:
            return None
        grid, flow, size = self.problem.grid, work.flow, work.flow.size[0]
        count, sources = size["positions"], self.problem.rules["sources"]
        by_position = flow.voltage[:count] * flow.links["turns"][:count]
        voltage = np.full(len(grid.nodes), np.nan, complex)
        voltage[flow.links["node"][:count]] = by_position
        link_currents = np.zeros((len(flow.links), 2), complex)
        find_end_currents(grid, work, link_currents)
        live = slice(sources, count + size["chords"])
        links = flow.links[live]
        ends = np.column_stack((links["parent"], links["child"]))
        end_voltages, currents = (
            np.full((len(grid.edges), 2), np.nan, complex),
            np.zeros((len(grid.edges), 2), complex),
        )
        end_voltages[links["edge"]] = by_position[np.where(links["forward"][:, None], ends, ends[:, ::-1])]
        currents[links["edge"]] = link_currents[live]
        loading = np.maximum(
            abs(currents[:, 0]) * grid.edges["from_per_limit"],
            abs(currents[:, 1]) * grid.edges["to_per_limit"],
        )
        return Solution(score, voltage, end_voltages, currents, loading, int(size["chords"]))


def leave_spares_dead(evaluator: Evaluator, candidate: Candidate) -> Candidate:
    """Undo the closings of a population of one that only make dead, unloaded parts live."""
    candidate = take(candidate, [0])
    if evaluator.problem.rules["has_spares"]:
        evaluator.score(candidate, EXACTLY_AS_SET)
        flow = evaluator.last_work.flow
        links = flow.links[: flow.size[0]["positions"]]
        idle = links["edge"][links["idle"]]
        candidate.closed[0, idle] = evaluator.problem.grid.edges["given_closed"][idle]
    return candidate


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


def terminal_injections(set_points: Array, loss_share: float) -> Array:
    """From set-points to the complex power that each SOP injects at its `from` and `to` terminals."""
    active, reactive, rest = set_points[..., :1] * (1, -1), set_points[..., 1:], 1 - loss_share**2
    apparent = (loss_share * active + np.sqrt(active**2 + rest * reactive**2)) / rest
    return -(active + loss_share * apparent) - 1j * reactive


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


def find_violations(problem: Problem, solution: Solution) -> Iterator[Violation]:
    """Every broken limit of voltage and current, whether or not the search was excused from it."""
    network, nodes = problem.network, problem.grid.nodes
    size = np.abs(solution.voltage)
    limits = (("undervoltage", "vmin", nodes["vmin"] - size), ("overvoltage", "vmax", size - nodes["vmax"]))
    for kind, field, excess in limits:
        for node in np.flatnonzero(excess > VOLTAGE_TOLERANCE_PU):
            yield Violation.model_validate(
                {
                    "kind": kind,
                    "element": network.buses[node].id,
                    "value": size[node],
                    "limit": nodes[field][node],
                    "out_of_reach": node in problem.excused_nodes,
                }
            )
    for edge in np.flatnonzero(solution.loading > 1 + LOADING_TOLERANCE):
        yield Violation(
            kind="overload",
            element=network.parts[edge].id,
            value=100 * solution.loading[edge],
            limit=100,
            out_of_reach=edge in problem.excused_edges,
        )


def _bus_results(problem: Problem, solution: Solution) -> BusResults:
    nodes = np.flatnonzero(problem.grid.nodes["is_bus"] & ~np.isnan(solution.voltage))
    return BusResults(
        id=tuple(problem.network.buses[node].id for node in nodes),
        vm_pu=np.abs(solution.voltage[nodes]).tolist(),
        va_degree=np.angle(solution.voltage[nodes], deg=True).tolist(),
    )


def currents_a(problem: Problem, solution: Solution) -> Array:
    """For each edge the current at its worse end; for a transformer, on its `to` side."""
    edges, sizes = problem.grid.edges, np.abs(solution.end_currents)
    kv = problem.network.vn_kv[problem.network.ends]
    return np.where(
        edges["tapped"] | (kv[:, 0] != kv[:, 1]), sizes[:, 1], sizes.max(axis=1)
    ) * base_current_a(kv[:, 1])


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


def describe(solver: Solver, candidate: Candidate) -> Plan | None:
    """The plan that a population of one stands for. None if it has no solution."""
    problem, solution = solver.problem, solver.solve(candidate)
    if solution is None:
        return None
    score, network = solution.score, problem.network
    violations = list(find_violations(problem, solution))
    if score["ops"] > problem.rules["max_ops"]:
        violations.append(
            Violation(kind="switch_ops", element=None, value=score["ops"], limit=problem.rules["max_ops"])
        )
    sops = describe_sops(problem, candidate.sops[0], candidate.set_points[0, 0])
    supplied = (network.injection_nodes >= 0) & ~np.isnan(solution.voltage[network.injection_nodes])
    load_kw, generation_kw = np.split(problem.power_kva[0].real * supplied, [len(network.feeder.loads)])
    shunt_kw = KW_PER_MW * np.nansum(problem.grid.nodes["load_conductance"] * np.abs(solution.voltage) ** 2)
    return Plan(
        open=open_ids(problem, candidate.closed[0]),
        sops=sops,
        loss_kw=KW_PER_MW * score["loss"],
        converter_loss_kw=max(0.0, -KW_PER_MW * sum(sop.p_from_mw + sop.p_to_mw for sop in sops)),
        load_kw=load_kw.sum() + shunt_kw,
        generation_kw=generation_kw.sum(),
        vmin_pu=score["vmin"],
        vmax_pu=score["vmax"],
        max_loading_percent=100 * solution.loading.max()
        if problem.grid.edges["to_per_limit"].any()
        else None,
        switch_ops=score["ops"],
        feasible=not violations,
        violations=tuple(violations),
        loops=solution.loops,
        buses=_bus_results(problem, solution),
        branches=_branch_results(problem, solution),
    )
