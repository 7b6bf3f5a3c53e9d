"""A transformer or tank as a star of windings, however the model states its impedances.

Impedances and admittances here are per unit of 1 MVA and of each winding's rated voltage.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

from adapters.cim.grid import Grid
from adapters.cim.phases import ALL, is_phase_to_neutral, phase_set
from adapters.cim.record import Record
from adapters.cim.taps import Regulator, read_tap
from adapters.cim.topology import End

Mesh = dict[frozenset[int], complex]


@dataclass
class Winding:
    """One leg of the star."""

    record: Record
    end: End
    phases: frozenset[str]
    rated_kv: float
    """Across the winding, until `read_windings` makes it the voltage between phases."""
    sn_mva: float | None
    lag_degree: float
    tap_ratio: float = 1.0
    series_pu: complex = 0j
    shunt_pu: complex = 0j
    """Conductance, and magnetising susceptance as a positive number."""
    regulators: tuple[Regulator, ...] = ()


def read_windings(grid: Grid, unit: Record) -> list[Winding]:
    """The windings of a PowerTransformer with ends of its own, or of a TransformerTank, by end number."""
    records = _numbered(grid.model.referring(f"{unit.kind}End", unit.kind, unit))
    if len(records) < 2:
        cause = f"needs at least two ends, and has {len(records)}."
        raise unit.error("cim_terminal_count", cause, "Export it with its ends.")
    sheets = _datasheets(grid, unit, records) if unit.kind == "TransformerTank" else records
    windings = [_rated(grid, record, sheet) for record, sheet in zip(records, sheets, strict=True)]
    if mesh := _mesh_impedances(grid, windings) or _short_circuit_tests(grid, windings, sheets):
        _set_star(unit, windings, mesh)
    elif not any("x" in record.values or "StarImpedance" in record.values for record in records):
        fix = "Export r and x of its ends, its mesh impedances or its short-circuit tests."
        raise unit.error("cim_no_impedance", "has no impedance.", fix)
    for winding in windings:
        _apply_tap(grid, winding, windings if len(windings) == 2 else [winding])
    for winding in windings:
        if len(winding.phases) < 3 and is_phase_to_neutral(winding.rated_kv, winding.end.node.vn_kv):
            winding.rated_kv *= math.sqrt(3)
    return windings


def _numbered(records: Sequence[Record]) -> list[Record]:
    return sorted(records, key=lambda record: record.number("endNumber") or 0)


def _datasheets(grid: Grid, tank: Record, records: list[Record]) -> list[Record]:
    infos = (grid.model.follow(tank, "TransformerTankInfo"), *grid.model.datasheets(tank))
    info = next(filter(None, infos), None)
    sheets = _numbered(grid.model.referring("TransformerEndInfo", "TransformerTankInfo", info))
    if len(sheets) != len(records):
        cause = "has no TransformerTankInfo that rates each of its ends."
        raise tank.error("cim_missing_object", cause, "Add the catalogue file.")
    return sheets


def _rated(grid: Grid, record: Record, sheet: Record) -> Winding:
    end = grid.topology.end_of.get(record.values.get("Terminal", ""))
    if end is None:
        raise record.error("cim_missing_object", "has no terminal.", "Export it with its terminal.")
    rated_kv = sheet.required("ratedU") * grid.units.to_kv
    if rated_kv <= 0:
        raise sheet.error("bad_value", "has no positive rated voltage.", "Correct it.", "ratedU")
    phases = phase_set(
        [record.choice("orderedPhases") or record.choice("phases") or end.terminal.choice("phases")]
    )
    sn_mva = (sheet.number("ratedS") or 0.0) * grid.units.to_mw or None
    # The clock of a single winding tells only its polarity.
    lag_degree = 30 * (sheet.number("phaseAngleClock") or 0.0) if len(phases or ALL) == 3 else 0.0
    winding = Winding(record, end, phases or ALL, rated_kv, sn_mva, lag_degree)
    star = grid.model.follow(record, "StarImpedance") or record
    winding.series_pu = star.complex("r", "x") / rated_kv**2
    winding.shunt_pu = _core_admittance(grid, winding, sheet)
    return winding


def _core_admittance(grid: Grid, winding: Winding, sheet: Record) -> complex:
    model, record = grid.model, winding.record
    cores = model.referring("TransformerCoreAdmittance", "TransformerEnd", record)
    core = model.follow(record, "CoreAdmittance") or next(iter(cores), record)
    # Exporters disagree on the sign of b, and a core is never a capacitor.
    if siemens := core.complex("g", "b"):
        return complex(abs(siemens.real), abs(siemens.imag)) * winding.rated_kv**2
    for test in model.referring("NoLoadTest", "EnergisedEnd", sheet):
        base_mva = (test.number("basePower") or 0.0) * grid.units.to_mw or winding.sn_mva or 0.0
        loss_mw = (test.number("loss") or 0.0) / 1e3
        return _with_magnitude(loss_mw, base_mva * (test.number("excitingCurrent") or 0.0) / 100)
    return 0j


def _with_magnitude(real: float, magnitude: float) -> complex:
    return complex(real, math.sqrt(max(magnitude**2 - real**2, 0.0)))


def _mesh_impedances(grid: Grid, windings: list[Winding]) -> Mesh:
    places = {winding.record.key: place for place, winding in enumerate(windings)}
    mesh = {}
    for place, winding in enumerate(windings):
        for entry in grid.model.referring("TransformerMeshImpedance", "FromTransformerEnd", winding.record):
            if (other := places.get(entry.values.get("ToTransformerEnd", ""))) is not None:
                mesh[frozenset((place, other))] = entry.complex("r", "x") / winding.rated_kv**2
    return mesh


def _short_circuit_tests(grid: Grid, windings: list[Winding], sheets: list[Record]) -> Mesh:
    places = {sheet.key: place for place, sheet in enumerate(sheets)}
    mesh = {}
    for place, (winding, sheet) in enumerate(zip(windings, sheets, strict=True)):
        for test in grid.model.referring("ShortCircuitTest", "EnergisedEnd", sheet):
            if (other := places.get(test.values.get("GroundedEnds", ""))) is None:
                continue
            r_pu = sum((sheets[at].number("r") or 0.0) / windings[at].rated_kv ** 2 for at in (place, other))
            base_mva = (test.number("basePower") or 0.0) * grid.units.to_mw or winding.sn_mva
            if not r_pu and base_mva:
                r_pu = (test.number("loss") or 0.0) / 1e3 / base_mva**2
            z_pu = test.required("leakageImpedance") / winding.rated_kv**2
            mesh[frozenset((place, other))] = _with_magnitude(r_pu, z_pu)
    return mesh


def _set_star(unit: Record, windings: list[Winding], mesh: Mesh) -> None:
    count = len(windings)
    if count > 3 or len(mesh) != math.comb(count, 2):
        cause = "has impedances between its windings that are incomplete, or are for more than three."
        raise unit.error("cim_no_impedance", cause, "Export r and x of each end, as a star.")
    total = sum(mesh.values())
    for place, winding in enumerate(windings):
        own = sum(impedance for pair, impedance in mesh.items() if place in pair)
        winding.series_pu = total / 2 if count == 2 else own - total / 2


def _apply_tap(grid: Grid, winding: Winding, affected: list[Winding]) -> None:
    x_ohm = sum(other.series_pu.imag for other in affected) * winding.rated_kv**2
    tap = read_tap(grid, winding.record, winding.end.node, winding.rated_kv, x_ohm)
    winding.regulators = tap.regulators
    winding.tap_ratio = tap.ratio.real if tap.ratio.imag == 0 else abs(tap.ratio)
    winding.lag_degree -= math.degrees(cmath.phase(tap.ratio))
    for other in affected:
        other.series_pu = complex(other.series_pu.real * tap.r, other.series_pu.imag * tap.x)
        other.shunt_pu = complex(other.shunt_pu.real * tap.g, other.shunt_pu.imag * tap.b)
