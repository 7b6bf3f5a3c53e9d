"""The hosting capacity of each bus alone, with the grid as it stands."""

from collections.abc import Iterator
from dataclasses import replace
from typing import get_args

import numpy as np

from hsop.control import Control
from hsop.model.growth import Growth, profiles_of
from hsop.model.network import Network
from hsop.model.problem import Problem
from hsop.results.growth import binding_limits
from hsop.results.plans import describe_sops
from hsop.search.growth.bisection import rounded_down
from hsop.search.growth.limit import MARGIN, find_limit
from hsop.solver import Host, find_hosts
from hsop.studies.capacity.what_grows import chosen_buses, growth_of, kvar_per_kw, supplied_buses
from hsop.studies.conditions import Snapshot, TimeSeries
from schemas.capacity import NO_WORSE_SLACK, BusCapacity, CapacitySettings, Connection, Ending
from schemas.plan import Plan

CONNECTION_KW = 1000.0
# Progress is reported, and a stop heeded, after about this many nodes of one solve for each bus and period.
NODES_AT_ONCE, LEAST_BUSES_AT_ONCE = 2_000_000, 32


def host_each_bus(
    conditions: Snapshot, settings: CapacitySettings, given: Plan, control: Control
) -> tuple[BusCapacity, ...]:
    """For the chosen buses that have supply. Those that a stop leaves undone are left out."""
    live = supplied_buses(conditions)
    buses = [bus for bus in chosen_buses(conditions, settings) if bus in live]
    find = _with_sops if conditions.problem.installed else _without_sops
    found = find(conditions, settings, given, buses, control) if buses else iter(())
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
    return replace(
        problem, grid=problem.grid._replace(nodes=nodes, edges=edges), exempt_nodes={}, exempt_edges={}
    )


def _without_sops(
    conditions: Snapshot, settings: CapacitySettings, given: Plan, buses: list[str], control: Control
) -> Iterator[BusCapacity]:
    problem = _no_worse_than(conditions.problem, given)
    network, profiles = problem.network, conditions.profiles or profiles_of(problem.power_kva)
    hardest = sorted(conditions.extremes) if isinstance(conditions, TimeSeries) else []
    periods = np.array([*dict.fromkeys((*hardest, *range(len(profiles.hours))))])
    per_kw = complex(1, kvar_per_kw(settings)) * (1 if settings.grow == "load" else -1)
    step = max(LEAST_BUSES_AT_ONCE, NODES_AT_ONCE // (len(periods) * len(network.buses)))
    for first in range(0, len(buses), step):
        if control.stopped:
            return
        control.report(first / len(buses), None)
        some = buses[first : first + step]
        hosts = find_hosts(
            problem, profiles, periods, np.array([network.bus_nodes[bus] for bus in some]), per_kw
        )
        for bus, host in zip(some, hosts, strict=True):
            yield _described(bus, host, network, timed=conditions.profiles is not None)


def _described(bus: str, host: Host, network: Network, *, timed: bool) -> BusCapacity:
    fields: dict[str, object]
    if host.ending in get_args(Ending):
        fields = {"ending": host.ending, "added_kw": 0.0 if host.ending == "always_broken" else None}
    else:
        fields = {
            "ending": "limit",
            "added_kw": rounded_down(host.added_kw * (1 - MARGIN)),
            "limit_kind": host.ending,
            "limit_element": (network.parts if host.ending == "overload" else network.buses)[host.element].id,
            "period": host.period if timed else None,
        }
    return BusCapacity.model_validate({"bus": bus, **fields})


def _with_sops(
    conditions: Snapshot, settings: CapacitySettings, given: Plan, buses: list[str], control: Control
) -> Iterator[BusCapacity]:
    """Each bus as a new connection of its own, so that the SOPs are dispatched for it."""
    connections = tuple(Connection(bus=bus, p_kw=CONNECTION_KW) for bus in buses)
    at_all = growth_of(conditions, settings.model_copy(update={"connections": connections}))
    at_all = replace(at_all, problem=_no_worse_than(at_all.problem, given))
    for done, (bus, column) in enumerate(zip(buses, np.flatnonzero(at_all.grows).tolist(), strict=True)):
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
