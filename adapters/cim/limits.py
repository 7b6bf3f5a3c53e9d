"""Operational limits: the currents and voltages that may last for ever."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence

from adapters.cim.model import Model
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.topology import End, Node
from adapters.cim.units import Units

_TEMPORARY = re.compile(r"^(tct?|patlt|warningvoltage|alarmvoltage)$|tatl|temporar|emerg|short.?t")
_SHORTEST_PERMANENT_S = 12 * 3600
_YEAR_S = 365 * 24 * 3600
_ONLY_TEMPORARY = Remark(
    "warning",
    "cim_temporary_limit",
    "These have only temporary limits, and the lowest is taken as their rating, though the true one is lower",
    "Export their permanent limits.",
)
_ODD_VOLTAGE_LIMIT = Remark(
    "warning",
    "cim_odd_voltage_limit",
    "These nodes have voltage limits that cross or lie far from their nominal voltage, which are left out",
)


class Limits:
    """Finds the limits of a terminal or node, whichever way their sets are attached."""

    def __init__(self, model: Model, units: Units) -> None:
        self.model = model
        self.units = units
        self._held: dict[str, list[Record]] = defaultdict(list)
        for limits in model.all("OperationalLimitSet"):
            holder = limits.values.get("Terminal") or limits.values.get("Equipment")
            self._held[holder or limits.values.get("ConnectivityNode", "")].append(limits)

    def current_a(self, ends: Sequence[End], rated_a: float | None, share: float = 1.0) -> float | None:
        """The lowest permanent limit at these terminals, else `rated_a`, else the lowest temporary limit.

        `share` is the balanced equivalent's current for each ampere in a conductor.
        """
        permanent: list[float] = []
        every: list[float] = []
        for end in ends:
            if sets := self._sets(end.terminal, end.equipment):
                per_power = self.units.to_kva / (math.sqrt(3) * end.node.vn_kv)
                scales = {
                    "CurrentLimit": share,
                    "ApparentPowerLimit": per_power,
                    "ActivePowerLimit": per_power,
                }
                for kind, scale in scales.items():
                    by_duration = self._by_duration(kind, sets)
                    permanent += [scale * value for value in _permanent(by_duration)]
                    every += [scale * value for values in by_duration.values() for value in values]
        if permanent or rated_a:
            return min(permanent) if permanent else rated_a and rated_a * share
        if every:
            self.model.remarks.note(_ONLY_TEMPORARY, ends[0].equipment)
        return min(every, default=None)

    def band_pu(self, node: Node) -> tuple[float | None, float | None]:
        """The narrowest permanent voltage band of a node, its terminals and its voltage level."""
        follow = self.model.follow
        holders = (holder for end in node.ends for holder in (end.terminal, end.equipment))
        sets = self._sets(node.record, *(holder for holder in holders if "Transformer" not in holder.kind))
        container = follow(node.record, "ConnectivityNodeContainer")
        level = follow(container, "VoltageLevel") or container
        bounds = []
        for side in ("low", "high"):
            voltages = _permanent(self._by_duration("VoltageLimit", sets, side))
            if not voltages and level and (voltage := level.number(f"{side}VoltageLimit")):
                voltages = [voltage]
            bounds.append([round(voltage * self.units.to_kv / node.vn_kv, 9) for voltage in voltages])
        low, high = max(bounds[0], default=None), min(bounds[1], default=None)
        if 0.4 < (low or 0.5) < (high or 1.5) < 1.6:
            return low, high
        self.model.remarks.note(_ODD_VOLTAGE_LIMIT, node.record)
        return None, None

    def _sets(self, *holders: Record) -> list[Record]:
        shared = (self.model.follow(holder, "OperationalLimitSet") for holder in holders)
        return [
            *(limits for holder in holders for limits in self._held.get(holder.key, ())),
            *filter(None, shared),
        ]

    def _by_duration(self, kind: str, sets: list[Record], side: str = "") -> dict[float, list[float]]:
        """Values by how long they may last. Exporters write zero for a limit that is not set."""
        by_duration: dict[float, list[float]] = defaultdict(list)
        for limits in sets:
            for limit in self.model.referring(kind, "OperationalLimitSet", limits):
                value = limit.number("value") or limit.number("normalValue") or 0.0
                limit_type = self.model.follow(limit, "OperationalLimitType")
                if value > 0 and _side(limit_type, kind) == side:
                    by_duration[_duration_s(limit_type)].append(value)
        return by_duration


def _permanent(by_duration: dict[float, list[float]]) -> list[float]:
    longest_s = max(by_duration, default=0.0)
    return by_duration[longest_s] if longest_s >= _SHORTEST_PERMANENT_S else []


def _label(limit_type: Record) -> str:
    return (limit_type.choice("limitType") or limit_type.choice("kind") or limit_type.name or "").lower()


def _side(limit_type: Record | None, kind: str) -> str:
    """`high` or `low` for a voltage. For a flow, empty unless it is a lower bound."""
    direction = limit_type.choice("direction") if limit_type else ""
    if kind != "VoltageLimit":
        return "low" if direction == "low" else ""
    label = _label(limit_type) if limit_type else ""
    return next((side for side in ("high", "low") if label.startswith(side) or direction == side), "")


def _duration_s(limit_type: Record | None) -> float:
    """Zero for any limit that says that it is temporary, however long it may last."""
    if limit_type is None or _label(limit_type) == "patl":
        return math.inf
    if limit_type.flag("isInfiniteDuration") is False or _TEMPORARY.search(_label(limit_type)):
        return 0.0
    duration_s = None if limit_type.flag("isInfiniteDuration") else limit_type.number("acceptableDuration")
    return duration_s if duration_s and duration_s < _YEAR_S else math.inf
