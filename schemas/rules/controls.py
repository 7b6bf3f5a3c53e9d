"""Rules on generator controls, tap changers and switched shunts."""

from collections.abc import Iterator
from itertools import pairwise

from schemas.entries import Entry
from schemas.findings import Finding
from schemas.rules.grid import Tables
from schemas.rules.plausibility import SOURCE_VOLTAGES_PU

_CURVES = {"curve_vm_pu": "curve_q_kvar", "curve_p_kw": "curve_cos_phi"}
_CONTROLS = {
    "target_vm_pu": "a voltage target",
    "curve_vm_pu": "a Q(U) curve",
    "curve_p_kw": "a cos φ(P) curve",
}


def generator_controls(tables: Tables) -> Iterator[Finding]:
    for entry in tables.of("generators"):
        generator = entry.element
        for across, up in _CURVES.items():
            points, values = getattr(generator, across), getattr(generator, up)
            if len(points) != len(values):
                cause = f"The curve has {len(points)} numbers in {across}, but {len(values)} in {up}."
                field = across if len(points) < len(values) else up
                yield entry.finding("bad_control", field, cause, "Give both for every point.")
            elif any(later <= earlier for earlier, later in pairwise(points)):
                cause = f"The points of the curve do not rise: {' '.join(f'{point:g}' for point in points)}."
                yield entry.finding("bad_control", across, cause, "Give each above the one before it.")
        if 0 in generator.curve_cos_phi:
            cause = "A power factor of 0 would need endless reactive power."
            yield entry.finding("bad_control", "curve_cos_phi", cause, "Give 1 for no reactive power.")
        if len(given := [field for field in _CONTROLS if getattr(generator, field)]) > 1:
            cause = f"The generator has {' and '.join(_CONTROLS[field] for field in given)}."
            yield entry.finding("bad_control", given[0], cause, "Keep one kind of control.")
        least, most = generator.min_q_kvar, generator.max_q_kvar
        if least is not None and most is not None and least > most:
            cause = f"The least reactive power, {least:g} kvar, is above the most, {most:g} kvar."
            yield entry.finding("bad_control", "min_q_kvar", cause, "Absorbed reactive power is negative.")
        if generator.target_vm_pu and generator.controlled_bus not in (None, generator.bus):
            cause = f"A generator holds the voltage of its own bus, not that of {generator.controlled_bus!r}."
            fix = "Give the target for its own bus, or a Q(U) curve."
            yield entry.finding("unused_control", "controlled_bus", cause, fix, "warning")


def position_ranges(tables: Tables) -> Iterator[Finding]:
    for entry in tables.of("transformers", "shunts"):
        lowest, position, highest = (getattr(entry.element, f"{end}position") for end in ("min_", "", "max_"))
        if lowest > highest:
            cause = f"The lowest position, {lowest:g}, is above the highest, {highest:g}."
            yield entry.finding("bad_control", "min_position", cause, "Give both, the lower one first.")
        elif lowest < highest and not lowest <= position <= highest:
            cause = f"Position {position:g} is outside the range from {lowest:g} to {highest:g}."
            yield entry.finding("bad_control", "position", cause, "Correct the position or the range.")


def control_voltages(tables: Tables) -> Iterator[Finding]:
    for entry in filter(tables.in_service, tables.of("generators", "transformers", "shunts")):
        target, curve = entry.element.target_vm_pu, getattr(entry.element, "curve_vm_pu", ())
        # A curve's outer points may lie far out, so only one that is wholly out is wrong.
        for field, values in (("target_vm_pu", [target] if target else []), ("curve_vm_pu", curve)):
            if values and (max(values) < SOURCE_VOLTAGES_PU[0] or min(values) > SOURCE_VOLTAGES_PU[1]):
                cause = f"No control works at {values[0]:g} times the nominal voltage."
                yield entry.finding("bad_value", field, cause, "Give per unit, such as 1.02.")


def idle_targets(tables: Tables) -> Iterator[tuple[Entry, Finding]]:
    """The tap changers and shunts that have a target but cannot move, each with its warning."""
    for table, step in (("transformers", "tap_step_percent"), ("shunts", "step_kvar")):
        for entry in tables.of(table):
            part = entry.element
            lacking = [] if getattr(part, step) else [step]
            lacking += ["min_position and max_position"] if part.min_position == part.max_position else []
            if part.target_vm_pu and lacking:
                cause = "It needs a step and a range to hold its voltage target, so it stays at its position."
                fix = f"Give {', '.join(lacking)}."
                yield entry, entry.finding("unused_control", "target_vm_pu", cause, fix, "warning")
