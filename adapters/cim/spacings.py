"""A line's impedance and admittance per metre, from its wires and where they hang or lie.

The series terms are Carson's equations in their usual short form, with the earth as one deep conductor.
"""

import math
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from adapters.cim.model import Model
from adapters.cim.record import Record
from adapters.cim.remarks import Remark

Matrix = dict[tuple[int, int], complex]

_MU_0 = 4e-7 * math.pi
_EPSILON_0 = 8.8541878e-12
_EARTH_OHM_M = 100.0
_COPPER_TAPE_OHM_M = 2.3715e-8
_POLYETHYLENE = 2.3
_ASSUMED_HZ = 60.0
_SOLID_GMR_PER_RADIUS = math.exp(-0.25)
_NO_FREQUENCY = Remark(
    "warning",
    "cim_frequency_assumed",
    f"The model has no BaseFrequency, so impedances are worked out at {_ASSUMED_HZ:g} Hz for these spacings",
    "Add a BaseFrequency if the grid has another.",
)
_BUNDLED = Remark(
    "warning",
    "cim_bundle",
    "These spacings have bundles of wires, but impedances are worked out for one wire in each phase",
    "Export the impedances of their lines.",
)


class Wire(NamedTuple):
    """A conductor of a line: its type, its place, and whether it is an earthed neutral."""

    info: Record
    position: complex
    earthed: bool


class _Path(NamedTuple):
    """A core or a screen. `ring_m` is the radius of a screen."""

    position: complex
    r_ohm: float
    gmr_m: float
    ring_m: float = 0.0


def wires_of(model: Model, line: Record, spacing: Record) -> tuple[Wire, ...]:
    """Each ACLineSegmentPhase takes the position with its number, or in older models with its phase."""
    positions = model.referring("WirePosition", "WireSpacingInfo", spacing)
    wires = []
    for part in model.referring("ACLineSegmentPhase", "ACLineSegment", line):
        number, phase = part.number("sequenceNumber"), part.choice("phase")
        numbered = (at for at in positions if number is not None and at.number("sequenceNumber") == number)
        position = next(chain(numbered, (at for at in positions if at.choice("phase") == phase)), None)
        infos = (model.follow(part, "WireInfo"), *model.datasheets(part), model.follow(position, "WireInfo"))
        info = next(filter(None, infos), None)
        if position is None or info is None:
            raise part.error(
                "cim_no_impedance", "has no WireInfo or WirePosition.", "Add the catalogue file."
            )
        wires.append(Wire(info, position.complex("xCoord", "yCoord"), phase == "N"))
    if all(wire.earthed for wire in wires):
        cause = "has a wire spacing, but no ACLineSegmentPhase that names its wires."
        raise line.error("cim_no_impedance", cause, "Export its phases, or its impedance.")
    return tuple(wires)


def matrices(model: Model, spacing: Record, wires: Sequence[Wire]) -> tuple[Matrix, Matrix, list[int]]:
    """Series and shunt terms of the cores and then the screens, and which of these are earthed."""
    frequency_hz = next((_size(base, "frequency") for base in model.all("BaseFrequency")), None)
    if frequency_hz is None:
        model.remarks.note(_NO_FREQUENCY, spacing)
    if (spacing.number("phaseWireCount") or 1) > 1 and spacing.number("phaseWireSpacing"):
        model.remarks.note(_BUNDLED, spacing)
    omega = 2 * math.pi * (frequency_hz or _ASSUMED_HZ)
    if len({wire.position for wire in wires}) < len(wires):
        raise spacing.error("bad_value", "has two wires in one place.", "Correct its WirePositions.")
    screens = [_screen(wire) for wire in wires]
    paths = [*map(_core, wires), *filter(None, screens)]
    earthed = [at for at in range(len(paths)) if at >= len(wires) or wires[at].earthed]
    shunt = {cell: 1j * omega * farad for cell, farad in _capacitances(wires, screens).items()}
    return _series(paths, omega), shunt, earthed


def _size(record: Record, *names: str) -> float:
    """The first of these properties that is stated, which has to be positive."""
    value = next(filter(None, map(record.number, names)), 0.0)
    if value <= 0:
        raise record.error("missing_value", f"has no positive {names[0]}.", "Export it with that.", names[0])
    return value


def _core(wire: Wire) -> _Path:
    info = wire.info
    gmr_m = _size(info, "gmr") if info.number("gmr") else _SOLID_GMR_PER_RADIUS * _size(info, "radius")
    return _Path(wire.position, _size(info, "rAC50", "rAC25", "rAC75", "rDC20"), gmr_m)


def _screen(wire: Wire) -> _Path | None:
    info = wire.info
    if info.kind == "ConcentricNeutralCableInfo":
        count = _size(info, "neutralStrandCount")
        ring_m = _size(info, "diameterOverNeutral") / 2 - _size(info, "neutralStrandRadius")
        _check_order(info, ring_m > 0 and count >= 1)
        gmr_m = ring_m * (count * _size(info, "neutralStrandGmr") / ring_m) ** (1 / count)
        return _Path(wire.position, _size(info, "neutralStrandRDC20") / count, gmr_m, ring_m)
    if info.kind == "TapeShieldCableInfo":
        thickness_m = _size(info, "tapeThickness")
        ring_m = (_size(info, "diameterOverScreen") + thickness_m) / 2
        lap_percent = info.number("tapeLap") or 0.0
        _check_order(info, 0 <= lap_percent < 100)
        # The usual allowance for the current that crosses from one turn of tape to the next.
        area_m2 = 2 * math.pi * ring_m * thickness_m * math.sqrt(50 / (100 - lap_percent))
        return _Path(wire.position, _COPPER_TAPE_OHM_M / area_m2, ring_m, ring_m)
    return None


def _check_order(info: Record, is_possible: bool) -> None:
    if not is_possible:
        raise info.error(
            "bad_value", "has layers that do not fit inside each other.", "Give sizes in metres."
        )


def _series(paths: list[_Path], omega: float) -> Matrix:
    earth_depth_m = 1.85 * math.sqrt(_EARTH_OHM_M / (omega * _MU_0))

    def impedance(one: _Path, other: _Path) -> complex:
        apart_m = max(abs(one.position - other.position), one.ring_m, other.ring_m)
        reactance = math.log(earth_depth_m / (one.gmr_m if one is other else apart_m)) / (2 * math.pi)
        return omega * _MU_0 * complex(1 / 8, reactance) + (one.r_ohm if one is other else 0.0)

    return {(i, k): impedance(one, other) for i, one in enumerate(paths) for k, other in enumerate(paths)}


def _capacitances(wires: Sequence[Wire], screens: list[_Path | None]) -> dict[tuple[int, int], float]:
    """A screened core sees only its screen. Wires in the air see each other and their images in the earth."""
    farads = {(at, at): _to_screen(wire.info) for at, wire in enumerate(wires) if screens[at]}
    bare = [at for at, wire in enumerate(wires) if not screens[at] and wire.position.imag > 0]
    if bare:
        places = np.array([wires[at].position for at in bare])
        radii_m = np.diag([_size(wires[at].info, "radius", "gmr") for at in bare])
        potentials = np.log(abs(places[:, None] - places.conj()) / (abs(places[:, None] - places) + radii_m))
        for (i, k), value in np.ndenumerate(np.linalg.pinv(potentials)):
            farads[bare[i], bare[k]] = 2 * math.pi * _EPSILON_0 * float(value)
    return farads


def _to_screen(info: Record) -> float:
    inner_m = (
        _size(info, "diameterOverCore") if info.number("diameterOverCore") else 2 * _size(info, "radius")
    )
    ratio = _size(info, "diameterOverInsulation") / inner_m
    _check_order(info, ratio > 1)
    return 2 * math.pi * _EPSILON_0 * (info.number("relativePermittivity") or _POLYETHYLENE) / math.log(ratio)
