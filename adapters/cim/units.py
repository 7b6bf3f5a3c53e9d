"""Which units a model is in. CGMES uses kV and MW, distribution models volts and watts, and neither says."""

from statistics import median
from typing import NamedTuple

from adapters.cim.model import Model

_HIGHEST_KV = 1200
_LOWEST_VOLTS = 100
_HIGHEST_MW = 20_000
_HIGHEST_TYPICAL_MW = 800


class Units(NamedTuple):
    """What the model's voltages and powers are multiplied by."""

    to_kv: float
    to_mw: float

    @property
    def is_si(self) -> bool:
        return self.to_kv != 1


def detect_units(model: Model) -> Units:
    """Go by the size of the nominal voltages, and by that of the powers where 400 may be kV or volts."""
    voltages = _sizes(model, ("nominalVoltage",)) or _sizes(model, ("ratedU",))
    powers = _sizes(model, ("p", "pfixed", "ratedS"))
    typical_power = median(powers) if powers else 0.0
    in_volts = max(voltages, default=0) > _HIGHEST_KV or (
        min(voltages, default=0) >= _LOWEST_VOLTS and typical_power > _HIGHEST_TYPICAL_MW
    )
    in_watts = in_volts or typical_power > _HIGHEST_MW
    voltage, power = "volts" if in_volts else "kV", "watts" if in_watts else "MW"
    model.remarks.say("info", "cim_units", f"By their size, voltages are in {voltage} and powers in {power}.")
    return Units(1e-3 if in_volts else 1.0, 1e-6 if in_watts else 1.0)


def _sizes(model: Model, names: tuple[str, ...]) -> list[float]:
    values = (record.values.get(name) for record in model.records.values() for name in names)
    return [abs(value) for value in values if value and type(value) is float]
