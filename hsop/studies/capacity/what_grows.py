"""From a study's settings to the loads and generators that grow."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from hsop.model.growth import Case, Growth, profiles_of, with_constant_power
from hsop.model.problem import compile_problem
from hsop.model.topology import supplied
from hsop.solver import scaled_to_its_loss
from hsop.studies.conditions import Snapshot, TimeSeries
from schemas.capacity import CapacitySettings, Connection
from schemas.feeder import Generator, Load
from schemas.findings import Finding, InputError
from schemas.wording import suggest


def growth_of(conditions: Snapshot, settings: CapacitySettings) -> Growth:
    """Every limit counts, also one that no switching can mend."""
    problem = conditions.problem
    feeder, is_load = problem.network.feeder, settings.grow == "load"
    if findings := list(_misplaced(conditions, settings)):
        raise InputError(findings)
    profiles = conditions.profiles or profiles_of(problem.power_kva)
    if settings.connections:
        place = len(feeder.loads) + (0 if is_load else len(feeder.generators))
        table, added = "loads" if is_load else "generators", _connected(settings.connections, settings)
        feeder = feeder.model_copy(update={table: (*getattr(feeder, table), *added)})
        profiles = with_constant_power(profiles, place, [complex(each.p_kw, each.q_kvar) for each in added])
        problem = scaled_to_its_loss(compile_problem(feeder, problem.study, profiles))
        grows = np.isin(np.arange(len(profiles.p_series)), place + np.arange(len(added)))
    else:
        buses = set(chosen_buses(conditions, settings))
        grows = np.array(
            [
                isinstance(each, Load) == is_load and each.bus in buses
                for each in (*feeder.loads, *feeder.generators)
            ],
            bool,
        )
    problem = replace(problem, exempt_nodes={}, exempt_edges={})
    # The periods of most and of least net load are the first that searches see.
    periods = conditions.clusters.extremes()[-2:] if isinstance(conditions, TimeSeries) else [0]
    return Growth(problem, profiles, grows, settings.today, tuple(map(Case, dict.fromkeys(periods))))


def chosen_buses(conditions: Snapshot, settings: CapacitySettings) -> list[str]:
    """The buses that a study names, by themselves or by their area; or else all."""
    named = {*settings.buses, *(each.bus for each in settings.connections)}
    return [
        bus.id
        for bus in conditions.problem.network.feeder.buses
        if bus.id in named or bus.area in settings.areas or not (named or settings.areas)
    ]


def supplied_buses(conditions: Snapshot) -> set[str]:
    """Those that have supply as the grid stands, and do not lie inside equipment."""
    network = conditions.problem.network
    live = supplied(network, network.edges["given_closed"])
    return {bus for bus, node in network.bus_nodes.items() if live[node] and not network.buses[node].internal}


def kvar_per_kw(settings: CapacitySettings) -> float:
    """Of a new connection. Loads and generators both absorb it, and a generator's sign is the other one."""
    return math.tan(math.acos(settings.power_factor)) * (1 if settings.grow == "load" else -1)


def nothing_grows_error(conditions: Snapshot, settings: CapacitySettings) -> InputError:
    """The error for a study that has no factor to find."""
    where = " at the buses and areas named" if settings.buses or settings.areas else ""
    name = conditions.problem.network.feeder.name
    return InputError.of(
        "nothing_to_grow",
        f"There is nothing to grow: {name} has no {settings.grow} in service{where}.",
        "Name a new connection with --connect BUS=KW, or give --per-bus for what each bus alone can take.",
        column="capacity.grow",
    )


def _connected(connections: Sequence[Connection], settings: CapacitySettings) -> list[Load | Generator]:
    kind, ratio = Load if settings.grow == "load" else Generator, kvar_per_kw(settings)
    return [
        kind(id=f"connection:{number}", bus=each.bus, p_kw=each.p_kw, q_kvar=ratio * each.p_kw)
        for number, each in enumerate(connections)
    ]


def _misplaced(conditions: Snapshot, settings: CapacitySettings) -> Iterator[Finding]:
    def error(code: str, setting: str, cause: str, fix: str) -> Finding:
        return Finding(severity="error", code=code, column=f"capacity.{setting}", cause=cause, fix=fix)

    if not (settings.buses or settings.areas or settings.connections):
        return
    buses, live = conditions.problem.network.feeder.buses, supplied_buses(conditions)
    ids, areas = {bus.id: None for bus in buses}, sorted({bus.area for bus in buses if bus.area})
    named = {"buses": settings.buses, "connections": [each.bus for each in settings.connections]}
    for setting, chosen in named.items():
        for id_ in chosen:
            if id_ not in ids:
                by_name = next((bus.id for bus in buses if bus.name == id_), None)
                fix = suggest(id_, ids, "Use an id from the feeder's buses.")
                fix = f"That is a name: use its id, {by_name!r}." if by_name else fix
                yield error("unknown_id", setting, f"The feeder has no bus with the id {id_!r}.", fix)
            elif id_ not in live:
                cause = f"Bus {id_!r} has no supply as the grid stands."
                yield error("bus_without_supply", setting, cause, "Name a bus that has.")
    for area in settings.areas:
        if area not in areas:
            fix = suggest(area, areas, "Give the buses an `area`, or name them with --at.")
            yield error("unknown_area", "areas", f"No bus lies in the area {area!r}.", fix)
