"""Each bus's hosting capacity from both sides."""

from collections.abc import Iterator, Sequence

import numpy as np

from adapters.verification.audit import Audit
from adapters.verification.checks import converters, horizon, limits
from adapters.verification.checks.figures import LOADING_PERCENT, VOLTAGE_PU
from adapters.verification.checks.growth import affordable, broken_limits, widening
from adapters.verification.physics.flows import Flows
from adapters.verification.physics.grid import State
from adapters.verification.physics.growth import BOUNDLESS_KW, GrownGrid, chosen_buses
from adapters.verification.physics.wiring import Array
from schemas.capacity import JUST_ABOVE, NO_WORSE_SLACK, BusCapacity, Connection
from schemas.plan import Plan

SUBJECT = "the hosting capacities"
LEAST_BUSES = 20
ROWS_AT_ONCE = 500


def check_hosting(audit: Audit, buses: Sequence[BusCapacity], given: Plan, *, whole: bool) -> None:
    """`given` must have been verified. Unless the list is `whole`, it may end early."""
    audit.require(
        SUBJECT, _check_list(audit, buses, whole), *(_check_form(audit, each, given) for each in buses)
    )
    solvable = [each for each in buses if each.ending in ("limit", "unlimited")]
    most = max(affordable(audit) // 2, LEAST_BUSES)
    if len(solvable) > most:
        audit.admit(f"Hosting capacity was checked at {most:,} of {len(solvable):,} buses.")
        solvable = [
            solvable[at] for at in np.random.default_rng(0).choice(len(solvable), most, replace=False)
        ]
    if not solvable:
        return
    connections = tuple(Connection(bus=each.bus, p_kw=1.0) for each in solvable)
    grid = GrownGrid(audit.grid, audit.study.capacity.model_copy(update={"connections": connections}))
    _ease(grid, given)
    hosts = _Hosts(grid, solvable, given)
    with audit.solving(SUBJECT):
        doubt = horizon.doubt_about_positions(grid, "Some hosting capacities")
        for problems in hosts.check_holding(_pairs(audit, solvable)), hosts.check_above():
            audit.confirm_or_admit(SUBJECT, problems, doubt)


def _check_list(audit: Audit, buses: Sequence[BusCapacity], whole: bool) -> Iterator[str]:
    grid = audit.grid
    supplied, node_of = grid.layout(State(audit.rules.given)).supplied, grid.wiring.node_of
    chosen = (bus for bus in chosen_buses(grid.feeder, audit.study.capacity) if bus in node_of)
    wanted = [
        bus for bus in chosen if supplied[node_of[bus]] and not grid.wiring.buses[node_of[bus]].internal
    ]
    if [each.bus for each in buses] != (wanted if whole else wanted[: len(buses)]):
        yield "they are not those of the chosen buses that have supply"


def _check_form(audit: Audit, host: BusCapacity, given: Plan) -> Iterator[str]:
    bounded, figure = host.ending == "limit", host.added_kw if given.feasible else host.no_worse_kw
    periods = range(len(audit.profiles.hours)) if audit.profiles and bounded else (None,)
    if (host.no_worse_kw is not None) if given.feasible else (host.added_kw != 0):
        yield f"bus {host.bus} does not tell whether limits are broken today"
    if host.ending == "always_broken":
        yield from [f"bus {host.bus} has room, though limits are broken"] if figure != 0 else []
    elif {each is not None for each in (figure, host.limit_kind, host.limit_element)} != {bounded}:
        yield f"the figure of bus {host.bus} does not go with the ending `{host.ending}`"
    elif host.period not in periods:
        yield f"there is no period {host.period}"
    equipment = [
        [(sop.site, sop.end, sop.rating_mva, sop.installed) for sop in each.sops] for each in (host, given)
    ]
    if equipment[0] != equipment[1]:
        yield f"the SOPs at bus {host.bus} are not those installed"
    yield from converters.check_set_points(host.sops, audit.study)


def _ease(grid: GrownGrid, given: Plan) -> None:
    """A limit that is broken today moves to where the grid stands."""
    wiring = grid.wiring
    for each in given.violations:
        element = str(each.element)
        if each.kind == "overload":
            grid.equipment.limit_a[wiring.edge_of[element]] *= each.value / 100 + NO_WORSE_SLACK
        elif element in wiring.node_of:
            worse = limits.WORSE[each.kind]
            grid.band_pu[wiring.node_of[element], int(worse > 0)] = each.value + worse * NO_WORSE_SLACK


def _pairs(audit: Audit, hosts: Sequence[BusCapacity]) -> list[tuple[int, int]]:
    """Each bus in its own period, and in as many others as can be afforded."""
    own = [(place, each.period or 0) for place, each in enumerate(hosts)]
    if audit.profiles is None:
        return own
    if hosts[0].sops:
        audit.admit("With SOPs, each bus's hosting capacity was checked only in the period that limits it.")
        return own
    periods, most = len(audit.profiles.hours), affordable(audit)
    count = len(hosts) * periods
    if count > most:
        audit.admit(
            "Each bus's hosting capacity was checked in the period that limits it, and in some others."
        )
    drawn = np.random.default_rng(0).choice(count, min(count, most), replace=False)
    return [*own, *(divmod(each, periods) for each in drawn.tolist())]


class _Hosts:
    """A grid with a new connection of 1 kW at each of some buses."""

    def __init__(self, grid: GrownGrid, hosts: Sequence[BusCapacity], given: Plan) -> None:
        self._grid, self._hosts, self._open = grid, hosts, given.open
        figures = (each.added_kw if given.feasible else each.no_worse_kw for each in hosts)
        self._added_kw = np.array([BOUNDLESS_KW if each is None else each for each in figures])

    def check_holding(self, pairs: Sequence[tuple[int, int]]) -> Iterator[str]:
        for places, flows in self._solve(pairs, 1.0):
            breaches = limits.find_breaches(self._grid, flows, widen=widening(self._grid))
            if breaches.certain.any():
                bus = self._hosts[places[int(breaches.certain.argmax())]].bus
                yield from broken_limits(breaches, f"with its capacity added at bus {bus}")

    def check_above(self) -> Iterator[str]:
        pairs = [
            (place, each.period or 0) for place, each in enumerate(self._hosts) if each.ending == "limit"
        ]
        for places, flows in self._solve(pairs, JUST_ABOVE):
            for column, place in enumerate(places):
                host = self._hosts[place]
                if not self._is_reached(flows, column, str(host.limit_kind), str(host.limit_element)):
                    yield f"just above its capacity, bus {host.bus} does not meet the limit that it names"

    def _solve(self, pairs: Sequence[tuple[int, int]], multiple: float) -> Iterator[tuple[list[int], Flows]]:
        grid, columns = self._grid, np.flatnonzero(self._grid.grows)
        for first in range(0, len(pairs), ROWS_AT_ONCE):
            places, periods = np.array(pairs[first : first + ROWS_AT_ONCE]).T
            rows_kva: Array = grid.power_kva(periods.tolist(), 0.0)
            per_kw = grid.injections.stated_kva[columns[places]]
            rows_kva[np.arange(len(places)), columns[places]] = multiple * self._added_kw[places] * per_kw
            for rows, flows in grid.solve_rows(
                self._open, rows_kva, [self._hosts[each].sops for each in places]
            ):
                yield places[rows].tolist(), flows

    def _is_reached(self, flows: Flows, column: int, kind: str, element: str) -> bool:
        grid, layout, widen = self._grid, flows.circuit.layout, widening(self._grid)
        if kind == "overload":
            edge = grid.wiring.edge_of.get(element)
            return edge is not None and bool(
                flows.circuit.undetermined[edge]
                or flows.loading_percent[edge, column] > 100 - widen * LOADING_PERCENT
            )
        node = grid.wiring.node_of.get(element, layout.terminals.get(element))
        if node is None or kind not in limits.WORSE:
            return False
        worse = limits.WORSE[kind]
        limit_pu = grid.band_pu[layout.stands_at[node], int(worse > 0)]
        return bool(worse * (flows.vm_pu[node, column] - limit_pu) > -widen * VOLTAGE_PU)
