"""Which units a model is in. CGMES uses kV and MW, distribution models volts and watts, and neither says."""

import math
from collections.abc import Iterator, Mapping
from statistics import median
from typing import NamedTuple

from adapters.cim.model import Model
from schemas.findings import InputError

_SCALES = {"voltage": {"V": 1e-3, "kV": 1.0}, "power": {"W": 1e-6, "kW": 1e-3, "MW": 1.0}}
_HIGHEST_KV = 1200
_LOWEST_VOLTS = 100
_HIGHEST_MW = 20_000
_HIGHEST_TYPICAL_MW = 800
_HIGHEST_TYPICAL_KA = 50
# Levels that are usual in one of the two units and unknown in the other.
_ONLY_VOLTS = {120, 208, 240, 277, 415, 416, 433, 440, 480, 600, 690}
_ONLY_KV = {132, 138, 150, 161, 225, 275, 330, 345, 735, 750, 765}
_DISTRIBUTION = (
    "PerLengthPhaseImpedance",
    "TransformerTank",
    "ACLineSegmentPhase",
    "EnergyConsumerPhase",
    "Fuse",
)
_STATING = 'Under [input.units.cim] in a study, write voltage = "V" or "kV" and power = "W", "kW" or "MW".'


class Units(NamedTuple):
    """What the model's voltages and powers are multiplied by."""

    to_kv: float
    to_mw: float

    @property
    def is_si(self) -> bool:
        return self.to_kv != 1

    @property
    def to_kva(self) -> float:
        return 1e3 * self.to_mw

    @staticmethod
    def per_unit(voltage: float | None, vn_kv: float, plausible: tuple[float, float]) -> float | None:
        """Targets come in kV and in volts, whatever their multiplier says. Only one reading is plausible."""
        readings = ((voltage or 0.0) * scale / vn_kv for scale in (1.0, 1e-3))
        return next((pu for pu in readings if plausible[0] < pu < plausible[1]), None)


def detect_units(model: Model, stated: Mapping[str, str]) -> Units:
    """The units that the study has `stated`, and otherwise those that the model's figures point to."""
    for name, unit in stated.items():
        if unit not in _SCALES.get(name, ()):
            cause = f"{name} = {unit!r} is no unit of a CIM model."
            raise InputError.of("bad_unit", cause, _STATING, column="input.units.cim")
    voltages = _sizes(model, "nominalVoltage") or _sizes(model, "ratedU") or [1.0]
    windings = _sizes(model, "ratedU", kind="PowerTransformerEnd")
    typical_power = median(_sizes(model, "p", "pfixed", "ratedS") or [0.0])
    voltage, is_sure = "V" if max(voltages) > _HIGHEST_KV else "kV", True
    if "voltage" in stated:
        voltage = stated["voltage"]
    elif min(voltages + windings) >= _LOWEST_VOLTS and max(voltages) <= _HIGHEST_KV:
        votes = list(_signs_of_volts(model, voltages, typical_power))
        voltage = "V" if 2 * sum(votes) > len(votes) else "kV"
        is_sure = len(votes) > 1 and len(set(votes)) == 1
    power = stated.get("power") or ("W" if voltage == "V" or typical_power > _HIGHEST_MW else "MW")
    if (
        "power" not in stated
        and power == "MW"
        and typical_power > _HIGHEST_TYPICAL_KA * math.sqrt(3) * max(voltages)
    ):
        power, is_sure = "W", False
    names = {"V": "volts", "W": "watts"}
    cause = f"voltages are in {names.get(voltage, voltage)} and powers in {names.get(power, power)}."
    if is_sure:
        model.remarks.say("info", "cim_units", f"{'By the study' if stated else 'By their size'}, {cause}")
    else:
        model.remarks.say("warning", "cim_units", f"The units are in doubt. Most likely, {cause}", _STATING)
    return Units(_SCALES["voltage"][voltage], _SCALES["power"][power])


def _signs_of_volts(model: Model, voltages: list[float], typical_power: float) -> Iterator[bool]:
    """Where 400 may be volts or kV: true for each sign of low voltage, and false for each of transmission."""
    if typical_power > _HIGHEST_TYPICAL_MW:
        yield from (True, True)
    if any(model.all(*_DISTRIBUTION)):
        yield True
    if any("voltageMagnitude" in source.values for source in model.all("EnergySource")):
        yield True
    if not _ONLY_VOLTS.isdisjoint(voltages):
        yield True
    if not _ONLY_KV.isdisjoint(voltages):
        yield False
    if any(model.all("PowerTransformerEnd")) and _ONLY_VOLTS.isdisjoint(voltages):
        yield False
    lines = [line.values for line in model.all("ACLineSegment", "PerLengthSequenceImpedance")]
    ratios = [
        abs(x / r) for line in lines if type(r := line.get("r")) is type(x := line.get("x")) is float and r
    ]
    if ratios and not 1 <= median(ratios) < 3:
        yield median(ratios) < 1
    # In kV and MW the currents are a thousand times those in volts and watts.
    if typical_power and (
        limits_a := _sizes(model, "ratedCurrent") + _sizes(model, "value", kind="CurrentLimit")
    ):
        yield (
            1e3 * typical_power / (math.sqrt(3) * max(voltages)) > 2 * median(limits_a)
            or median(limits_a) < 300
        )


def _sizes(model: Model, *names: str, kind: str | None = None) -> list[float]:
    records = model.all(kind) if kind else model.records.values()
    values = (record.values.get(name) for record in records for name in names)
    return [abs(value) for value in values if value and type(value) is float]
