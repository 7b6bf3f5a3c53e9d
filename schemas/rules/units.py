"""Finds slips of unit that make a grid look lightly loaded. The opposite slips make the power flow fail."""

import math
from collections import defaultdict
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from schemas.entries import Entry
from schemas.findings import Finding
from schemas.rules.grid import Tables
from schemas.rules.supply import supplied_buses

# A distribution grid drops a few percent. A slip shrinks that a hundred to a million times.
NEGLIGIBLE_DROP_PU = 1e-3
NEGLIGIBLE_CURRENT_A = 2.0
NEGLIGIBLE_IMPEDANCE_OHM = 0.02
LEAST_OHM_PER_KM = 0.03
# Low voltages in volts begin here, and no customer at so many kV is smaller than this.
LOWEST_VOLTS = 100.0
SMALLEST_HIGH_VOLTAGE_KVA = 500.0


class _Loading(NamedTuple):
    drop_pu: float
    """The largest drop along branches."""
    current_a: float


def slips(tables: Tables) -> Iterator[Finding]:
    """A warning for the likeliest slip, if there is one. The tables must be free of errors."""
    injections = [e for e in tables.of("loads", "generators") if _size_kva(e) and tables.in_service(e)]
    branches = [e for e in tables.of("branches") if e.element.in_service and _impedance_ohm(e)]
    if not injections or not branches:
        return
    high = [entry for entry in injections if tables.buses[entry.element.bus].vn_kv >= LOWEST_VOLTS]
    if high and max(map(_size_kva, high)) < SMALLEST_HIGH_VOLTAGE_KVA:
        bus = next(entry for entry in tables.of("buses") if entry.element.id == high[0].element.bus)
        cause = f"A grid of {bus.element.vn_kv:g} kV serves only {sum(map(_size_kva, high)):.3g} kVA here."
        fix = "Check the units: the voltages may be in volts, not kV, or the powers in MW, not kW."
        yield bus.finding("implausible_value", "vn_kv", cause, fix, "warning")
        return
    drop_pu, current_a = _loading(tables, injections, branches)
    seen = f"The voltage drops by only {100 * drop_pu:.2g} % along the branches"
    usual_ohm = median(map(_impedance_ohm, branches))
    per_km = [
        _impedance_ohm(entry) / entry.element.length_km for entry in branches if entry.element.length_km
    ]
    per_unit = (
        "Check the units: impedances may be per unit, not ohms. Multiply them by kV² over the base MVA."
    )
    if 0 < drop_pu < NEGLIGIBLE_DROP_PU and current_a < NEGLIGIBLE_CURRENT_A:
        cause = f"{seen}, and no current is above {current_a:.2g} A."
        fix = "Check the units: powers may be in MW, not kW, or voltages in volts, not kV."
        yield injections[0].finding("implausible_value", "p_kw", cause, fix, "warning")
    elif (
        0 < drop_pu < NEGLIGIBLE_DROP_PU
        and usual_ohm < NEGLIGIBLE_IMPEDANCE_OHM
        and _is_medium(tables, branches)
    ):
        cause = f"{seen}, whose usual impedance is {usual_ohm:.2g} ohm."
        yield branches[0].finding("implausible_value", "r_ohm", cause, per_unit, "warning")
    elif 2 * len(per_km) > len(branches) and median(per_km) < LEAST_OHM_PER_KM:
        cause = f"The usual branch has {median(per_km):.2g} ohm per km, which is less than any conductor has."
        fix = f"{per_unit} Or lengths may be in metres."
        yield branches[0].finding("implausible_value", "r_ohm", cause, fix, "warning")


def _size_kva(entry: Entry) -> float:
    return math.hypot(entry.element.p_kw, entry.element.q_kvar)


def _impedance_ohm(entry: Entry) -> float:
    return math.hypot(entry.element.r_ohm, entry.element.x_ohm)


def _is_medium(tables: Tables, branches: list[Entry]) -> bool:
    """At low voltage, a few milliohms are a usual cable."""
    return bool(median(tables.buses[entry.element.from_bus].vn_kv for entry in branches) > 1)


def _loading(tables: Tables, injections: list[Entry], branches: list[Entry]) -> _Loading:
    """A rough upper estimate: the grid is taken as radial, and generation adds to load."""
    parents = supplied_buses(tables)
    impedance_ohm = {frozenset((e.element.from_bus, e.element.to_bus)): _impedance_ohm(e) for e in branches}
    beyond_kva: dict[str | None, float] = defaultdict(float)
    for entry in injections:
        beyond_kva[entry.element.bus] += _size_kva(entry)
    for bus, parent in reversed(parents.items()):
        beyond_kva[parent] += beyond_kva[bus]
    drop_pu: dict[str | None, float] = {None: 0.0}
    current_a = 0.0
    for bus, parent in parents.items():
        vn_kv = tables.buses[bus].vn_kv
        own_pu = impedance_ohm.get(frozenset((bus, parent)), 0.0) * beyond_kva[bus] / 1e3 / vn_kv / vn_kv
        drop_pu[bus] = drop_pu[parent] + own_pu
        current_a = max(current_a, beyond_kva[bus] / math.sqrt(3) / vn_kv)
    return _Loading(max(drop_pu.values()), current_a)
