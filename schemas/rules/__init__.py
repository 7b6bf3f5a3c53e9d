"""Checks across the tables of a feeder, whatever its format. Each rule yields all that it finds."""

from schemas.rules import connections, controls, plausibility, supply

RULES = (
    connections.repeated_ids,
    connections.unknown_buses,
    connections.misplaced_switches,
    connections.mixed_voltages,
    plausibility.implausible_voltages,
    connections.rival_sources,
    controls.generator_controls,
    controls.position_ranges,
    controls.control_voltages,
    supply.live_earths,
    plausibility.doubtful_failure_data,
    plausibility.missing_markers,
)
