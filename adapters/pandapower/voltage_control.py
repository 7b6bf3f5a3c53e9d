"""Turns generators that hold a voltage into constant power."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from adapters.verification.circuit import Circuit, NoSolutionError
from schemas.feeder import Feeder, Generator
from schemas.findings import Finding, InputError
from schemas.wording import first_few


def hold_reactive_power(feeder: Feeder, set_points_pu: dict[str, float]) -> Feeder:
    """Give each generator named the reactive power that holds its voltage in the feeder as it stands.

    Generators on one busbar share it. One that has no supply, or stands at a source, is unchanged.
    """
    circuit = Circuit(feeder)
    groups = _by_bus(circuit, [unit for unit in feeder.generators if unit.id in set_points_pu])
    if not groups:
        return feeder
    voltages_pu = {bus: _common_set_point_pu(units, set_points_pu) for bus, units in groups.items()}
    try:
        controlled = circuit.solve(voltages_pu)
    except NoSolutionError as error:
        cause = f"The grid as it stands has no solution with its generators holding their voltages: {error}."
        raise InputError.of("no_solution", cause, "Check loads, impedances and voltage set-points.") from None
    held = {
        unit.id: unit.model_copy(update={"q_kvar": unit.q_kvar + 1e3 * lacking_mvar / len(units)})
        for units, lacking_mvar in zip(groups.values(), controlled.res_gen.q_mvar.tolist(), strict=True)
        for unit in units
    }
    feeder = feeder.model_copy(update={"generators": tuple(held.get(g.id, g) for g in feeder.generators)})
    if not _solves_to(feeder, controlled.res_bus.vm_pu.to_numpy()):
        cause = "The grid's voltages depend on its generators' control, which hsop does not model."
        fix = "Replace the transmission grid by sources at the substations."
        raise InputError.of("voltage_control_needed", cause, fix)
    return feeder


def held_findings(feeder: Feeder, set_points_pu: dict[str, float], file: str) -> tuple[Finding, ...]:
    """What to tell the user of `hold_reactive_power`: one finding, or none if no such generator runs."""
    ids = [unit.id for unit in feeder.generators if unit.in_service and unit.id in set_points_pu]
    cause = (
        "These generators control their voltage. In every plan they keep the reactive power that holds it "
        f"in the grid as it stands, whatever their limits: {first_few(ids)}."
    )
    return (Finding(severity="warning", code="voltage_control_held", cause=cause, file=file),) if ids else ()


def _solves_to(feeder: Feeder, vm_pu: NDArray[np.float64]) -> bool:
    """A heavily loaded grid can settle at quite other voltages once nothing holds them."""
    try:
        return np.allclose(Circuit(feeder).solve().res_bus.vm_pu, vm_pu, rtol=0, atol=1e-5)
    except NoSolutionError:
        return False


def _by_bus(circuit: Circuit, generators: list[Generator]) -> dict[int, list[Generator]]:
    held_already = set(circuit.bus_of[circuit.wiring.source_nodes].tolist())
    groups = defaultdict(list)
    for unit in generators:
        node = circuit.wiring.node_of.get(unit.bus)
        if unit.in_service and node is not None and circuit.supplied[node]:
            groups[int(circuit.bus_of[node])].append(unit)
    return {bus: units for bus, units in groups.items() if bus not in held_already}


def _common_set_point_pu(units: list[Generator], set_points_pu: dict[str, float]) -> float:
    voltages_pu = [set_points_pu[unit.id] for unit in units]
    if max(voltages_pu) - min(voltages_pu) > 1e-5:
        cause = f"Generators on one busbar hold different voltages: {first_few([unit.id for unit in units])}."
        raise InputError.of("conflicting_set_points", cause, "Give them one set-point.", element=units[0].id)
    return voltages_pu[0]
