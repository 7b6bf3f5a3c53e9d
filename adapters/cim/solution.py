"""The solved state (SV) that a set carries. CIM100 may give each of its values phase by phase."""

import math
from collections.abc import Sequence
from statistics import fmean

from adapters.cim.model import Model
from adapters.cim.record import Record
from adapters.cim.topology import Node

_LAG_DEGREE = {"B": 120.0, "C": -120.0, "s2": 180.0}


class Solution:
    """Each value of SV, for all phases together."""

    def __init__(self, model: Model) -> None:
        self.model = model

    def flags(self, kind: str, link: str, target: Record, name: str) -> set[bool]:
        """What the phases say. It is empty if SV is silent, and has both values if they differ."""
        return {flag for part in self._parts(kind, link, target) if (flag := part.flag(name)) is not None}

    def flow(self, terminal: Record, name: str) -> float | None:
        """The `p` or `q` that enters equipment."""
        powers = _numbers(self._parts("SvPowerFlow", "Terminal", terminal), name)
        return sum(powers) if powers else None

    def tap_step(self, changer: Record) -> float | None:
        return _mean(self._parts("SvTapStep", "TapChanger", changer), "position", "continuousPosition")

    def sections(self, shunt: Record) -> float | None:
        """The sections of a shunt, or of one of its phases."""
        whole = self.model.follow(shunt, "ShuntCompensator") or shunt
        parts = self._parts("SvShuntCompensatorSections", "ShuntCompensator", whole)
        own = [
            part for part in parts if whole is shunt or part.choice("phase") in ("", shunt.choice("phase"))
        ]
        return _mean(own, "sections", "continuousSections")

    def voltage(self, node: Node) -> float | None:
        """The voltage between phases, in the model's units. That of a single phase is to earth."""
        parts = self._voltages(node)
        voltage = _mean(parts, "v")
        return voltage and voltage * (math.sqrt(3) if parts[0].choice("phase") else 1)

    def angle_degree(self, node: Node) -> float:
        """The angle of phase A."""
        for part in sorted(self._voltages(node), key=lambda part: part.choice("phase")):
            return (part.number("angle") or 0.0) + _LAG_DEGREE.get(part.choice("phase"), 0.0)
        return 0.0

    def _voltages(self, node: Node) -> Sequence[Record]:
        own = self._parts("SvVoltage", "ConnectivityNode", node.record)
        return own or self._parts("SvVoltage", "TopologicalNode", node.topological)

    def _parts(self, kind: str, link: str, target: Record | None) -> Sequence[Record]:
        """The one object for all phases, or else one for each phase but the neutral."""
        if not (found := self.model.referring(kind, link, target)):
            return ()
        by_phase = {part.choice("phase"): part for part in reversed(found)}
        by_phase.pop("N", None)
        return [by_phase[""]] if "" in by_phase else list(by_phase.values())


def _numbers(parts: Sequence[Record], *names: str) -> list[float]:
    return [value for part in parts if (value := part.first_number(*names)) is not None]


def _mean(parts: Sequence[Record], *names: str) -> float | None:
    values = _numbers(parts, *names)
    return fmean(values) if values else None
