"""What reading a pandapower net and reading a MATPOWER case have in common."""

import math
from collections.abc import Iterator
from dataclasses import replace

from schemas.builder import FeederBuilder
from schemas.feeder import Feeder
from schemas.findings import Finding
from schemas.reading import InputSettings, Reading
from schemas.study import DEFAULT_VMAX_PU, DEFAULT_VMIN_PU, Study
from schemas.wording import first_few

# What databases and meters write where they have no value.
SENTINELS = frozenset({-999.0, -9999.0, -99999.0, -999999.0})
# No busbar of a distribution grid is built for more.
LARGEST_LOAD_A = 5000.0


def voltage_limits(vmin_pu: float | None, vmax_pu: float | None) -> dict[str, float | None]:
    """A bus's limits. Equal ones mark a bus that is held, and only widen the default band to its voltage."""
    if vmin_pu and vmin_pu == vmax_pu:
        return {
            "vmin_pu": vmin_pu if vmin_pu < DEFAULT_VMIN_PU else None,
            "vmax_pu": vmin_pu if vmin_pu > DEFAULT_VMAX_PU else None,
        }
    return {"vmin_pu": vmin_pu, "vmax_pu": vmax_pu}


def finish_reading(
    builder: FeederBuilder, settings: InputSettings, *, knows_voltages: bool = True
) -> Reading:
    """Validate the feeder, doubt its loads, and give its generators a reactive power to be frozen at."""
    reading = builder.build(settings.sources, retire_dead_parts=True)
    doubts = tuple(_oversized_loads(reading.feeder, builder.file)) if knows_voltages else ()
    return replace(
        reading, feeder=_with_held_reactive_power(reading.feeder), findings=reading.findings + doubts
    )


def _oversized_loads(feeder: Feeder, file: str) -> Iterator[Finding]:
    vn_kv = {bus.id: bus.vn_kv for bus in feeder.buses if bus.in_service}
    currents_a = {
        load.id: math.hypot(load.p_kw, load.q_kvar) / math.sqrt(3) / vn_kv[load.bus]
        for load in feeder.loads
        if load.in_service and load.bus in vn_kv
    }
    if ids := [id_ for id_, current_a in currents_a.items() if current_a > LARGEST_LOAD_A]:
        cause = f"These loads draw up to {max(currents_a.values()) / 1e3:.3g} kA each: {first_few(ids)}."
        fix = "Check the units: their power must be in MW and Mvar, not in kW and kvar."
        yield Finding(severity="warning", code="implausible_value", cause=cause, fix=fix, file=file)


def _with_held_reactive_power(feeder: Feeder) -> Feeder:
    """These formats state none for a generator that holds a voltage, so a power flow finds it."""
    if not any(unit.in_service and unit.target_vm_pu for unit in feeder.generators):
        return feeder
    # Importing pandapower takes seconds, and nothing else in reading needs it.
    from adapters.verification.solve import NoSolutionError, solve_state

    try:
        q_kvar = solve_state(feeder, Study(), feeder.open_ids, controls=()).generator_kvar
    except NoSolutionError:
        # The study meets the same grid, and says what to check.
        return feeder
    generators = (
        unit.model_copy(update={"q_kvar": q_kvar[unit.id]})
        if unit.target_vm_pu and unit.id in q_kvar
        else unit
        for unit in feeder.generators
    )
    return feeder.model_copy(update={"generators": tuple(generators)})
