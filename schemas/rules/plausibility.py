"""Rules that doubt values which are valid one by one, but which no real grid has."""

from collections.abc import Iterator

from schemas.findings import Finding
from schemas.rules.grid import CONDUCTORS, Tables
from schemas.wording import first_few

HIGHEST_VOLTAGE_KV = 1200.0
SOURCE_VOLTAGES_PU = (0.5, 1.5)
HOURS_PER_YEAR = 8760
_NINES = (999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999, 9999999)
_FULL_REGISTERS = (2**15 - 1, 2**15, 2**16 - 1, 2**31 - 1)
NO_READING = (-99, -99.9, *(sign * size for size in (*_NINES, *_FULL_REGISTERS) for sign in (1, -1)))
"""What meters and asset lists write where they have no value."""
_POWERS = ("p_kw", "q_kvar")
# The most that each is taken to be without a warning, and the usual slip.
_FAILURE_DATA = (
    (CONDUCTORS, "failures_per_year", 50, "Give failures of this one part in a year, not per 100 km."),
    (CONDUCTORS, "repair_h", HOURS_PER_YEAR, "Give hours, not minutes."),
    (("switches",), "switching_h", 24, "Give hours, not minutes."),
)


def implausible_voltages(tables: Tables) -> Iterator[Finding]:
    for entry in tables.of("buses"):
        bus = entry.element
        if (bus.vn_kv or 0) > HIGHEST_VOLTAGE_KV:
            yield entry.finding("bad_value", "vn_kv", f"No grid has {bus.vn_kv:g} kV.", "Give kV, not volts.")
        if bus.vmin_pu and bus.vmin_pu >= (bus.vmax_pu or SOURCE_VOLTAGES_PU[1]):
            cause = f"The lowest voltage allowed, {bus.vmin_pu:g} pu, leaves no band above it."
            yield entry.finding("bad_value", "vmin_pu", cause, "Give both limits in per unit, such as 0.95.")
    for entry in tables.live_sources():
        if not SOURCE_VOLTAGES_PU[0] <= entry.element.vm_pu <= SOURCE_VOLTAGES_PU[1]:
            cause = f"No source stands at {entry.element.vm_pu:g} times its nominal voltage."
            yield entry.finding("bad_value", "vm_pu", cause, "Give per unit, such as 1.02.")


def missing_markers(tables: Tables) -> Iterator[Finding]:
    """Powers such as -9999 that are far larger than all others."""
    entries = [entry for entry in tables.of("loads", "generators") if entry.element.in_service]
    powers = [(entry, field, getattr(entry.element, field) or 0) for entry in entries for field in _POWERS]
    largest = max((abs(power) for *_, power in powers if power not in NO_READING), default=0)
    for field in _POWERS:
        if marked := [
            (entry, power)
            for entry, own, power in powers
            if own == field and power in NO_READING and abs(power) > max(2 * largest, 100)
        ]:
            ids = first_few([str(entry.element.id) for entry, _ in marked])
            cause = f"The power of {ids} is a number such as {marked[0][1]:g}, which may stand for no value."
            yield marked[0][0].finding(
                "missing_marker", field, cause, "Put an estimate in its place.", "warning"
            )


def doubtful_failure_data(tables: Tables) -> Iterator[Finding]:
    conductors = [entry for entry in tables.of(*CONDUCTORS) if entry.element.in_service]
    halves = {
        "repair_h": [e for e in conductors if e.element.failures_per_year and e.element.repair_h is None],
        "failures_per_year": [
            e for e in conductors if e.element.repair_h and e.element.failures_per_year is None
        ],
    }
    for field, entries in halves.items():
        if entries:
            cause = f"The failure data of {first_few([str(e.element.id) for e in entries])} has no {field}."
            fix = "Give both failures_per_year and repair_h, or the reliability indices will be incomplete."
            yield entries[0].finding("incomplete_failure_data", field, cause, fix, "warning")
    for names, field, most, fix in _FAILURE_DATA:
        if entries := [entry for entry in tables.of(*names) if (getattr(entry.element, field) or 0) > most]:
            cause = f"{field} is above {most} for {first_few([str(e.element.id) for e in entries])}."
            yield entries[0].finding("implausible_value", field, cause, fix, "warning")
