"""The hosting capacity of each bus alone, with the grid as it stands."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hsop.control import Control
from hsop.model.growth import Growth
from hsop.model.problem import Problem
from hsop.results.growth import binding_limits
from hsop.results.plans import describe_sops
from hsop.search.growth.limit import find_limit
from hsop.studies.capacity.what_grows import chosen_buses, growth_of, supplied_buses
from hsop.studies.conditions import Snapshot
from schemas.capacity import NO_WORSE_SLACK, BusCapacity, CapacitySettings, Connection
from schemas.plan import Plan

CONNECTION_KW = 1000.0


def host_each_bus(
    conditions: Snapshot, settings: CapacitySettings, given: Plan, control: Control
) -> tuple[BusCapacity, ...]:
    """For the chosen buses that have supply. Those that a stop leaves undone are left out."""
    live = supplied_buses(conditions)
    buses = [bus for bus in chosen_buses(conditions, settings) if bus in live]
    found = _one_by_one(conditions, settings, given, buses, control)
    if given.feasible:
        return tuple(found)
    return tuple(each.model_copy(update={"added_kw": 0.0, "no_worse_kw": each.added_kw}) for each in found)


def _no_worse_than(problem: Problem, given: Plan) -> Problem:
    """The problem in which each limit that is broken today lies where the grid stands."""
    network, nodes, edges = problem.network, problem.grid.nodes.copy(), problem.grid.edges.copy()
    for each in given.violations:
        if each.kind == "overload":
            for end in ("from_per_limit", "to_per_limit"):
                edges[end][network.part_edges[str(each.element)]] /= each.value / 100 + NO_WORSE_SLACK
        elif (node := network.bus_nodes.get(str(each.element))) is not None:
            bound, sign = ("vmin", -1) if each.kind == "undervoltage" else ("vmax", 1)
            nodes[bound][node] = each.value + sign * NO_WORSE_SLACK
    return replace(problem, grid=problem.grid._replace(nodes=nodes, edges=edges), exempt_nodes={})


def _one_by_one(
    conditions: Snapshot, settings: CapacitySettings, given: Plan, buses: list[str], control: Control
) -> Iterator[BusCapacity]:
    """Each bus as a new connection of its own, so that SOPs and controls respond to it."""
    connections = tuple(Connection(bus=bus, p_kw=CONNECTION_KW) for bus in buses)
    at_all = growth_of(conditions, settings.model_copy(update={"connections": connections}))
    at_all = replace(at_all, problem=_no_worse_than(at_all.problem, given))
    for done, (bus, column) in enumerate(zip(buses, np.flatnonzero(at_all.grows), strict=True)):
        if control.stopped:
            return
        control.report(done / len(buses), None)
        limit = find_limit(_alone(at_all, column), at_all.problem.as_given())
        binding = next(iter(binding_limits(limit)), None)
        added_kw = {"limit": round(CONNECTION_KW * limit.factor, 9), "always_broken": 0.0}.get(limit.ending)
        yield BusCapacity.model_validate(
            {
                "bus": bus,
                "added_kw": added_kw,
                "ending": limit.ending,
                "limit_kind": binding and binding.kind,
                "limit_element": binding and binding.element,
                "period": limit.period if conditions.profiles and binding else None,
                "sops": describe_sops(
                    at_all.problem, limit.state.sops[0], limit.state.set_points[0, limit.period]
                ),
            }
        )


def _alone(growth: Growth, column: int) -> Growth:
    """The growth of one new connection, with the others at zero."""
    grows = np.arange(len(growth.grows)) == column
    kept, profiles = grows | ~growth.grows, growth.profiles
    profiles = replace(
        profiles, p_scale_kw=profiles.p_scale_kw * kept, q_scale_kvar=profiles.q_scale_kvar * kept
    )
    return replace(growth, profiles=profiles, grows=grows)
