"""The feeder as the charts see it: buses in the order of supply, and the links between them."""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from adapters.report.layout import TIE_LENGTH, place_buses
from adapters.summary.words import Names, label
from schemas.feeder import Branch, Bus, Feeder, Switch, Transformer
from schemas.run import Run
from schemas.study import Study

_SWITCH_LENGTH = 0.5
_END_SWITCH_AT = 0.25


class Link(NamedTuple):
    """Equipment that is drawn as a line."""

    part: Branch | Transformer | Switch
    from_bus: str
    to_bus: str


class Spot(NamedTuple):
    """Where a switch is drawn: on which link, and how far along it."""

    link: int
    at: float


class Grid:
    """What is in service, numbered for the charts."""

    def __init__(self, run: Run) -> None:
        assert run.feeder is not None
        self.feeder, self.names = run.feeder, Names(run.feeder)
        self.links = _links(run.feeder)
        self.spots = _spots(run.feeder, self.links)
        self.open_links = {self.spots[id_].link for id_ in run.feeder.open_ids if id_ in self.spots}
        self.buses = self._in_order_of_supply()
        self.bus_numbers = {bus.id: number for number, bus in enumerate(self.buses)}
        self.ends = np.array(
            [[self.bus_numbers[link.from_bus], self.bus_numbers[link.to_bus]] for link in self.links],
            dtype=int,
        ).reshape(-1, 2)
        lengths = np.array([self._length(number, link) for number, link in enumerate(self.links)])
        self.positions, self.located = place_buses(self.buses, self.ends, lengths)
        solved = (plan for plan in (run.outcome.given, *run.outcome.plans) if plan)
        self.rated = any(plan.max_loading_percent is not None for plan in solved)
        """Whether anything has a limit, so that loading can be shown in place of current."""
        self._switch_numbers: dict[str, int] = {id_: number for number, id_ in enumerate(self.spots)}

    def switch_numbers(self, ids: tuple[str, ...]) -> list[int]:
        return [self._switch_numbers[id_] for id_ in ids if id_ in self._switch_numbers]

    def unsolved_state(self) -> dict[str, Any]:
        return {"open": self.switch_numbers(self.feeder.open_ids), "sops": []}

    def data(self, study: Study) -> dict[str, Any]:
        x, y = self.positions.round(5).T.tolist()
        sources = (source.bus for source in self.feeder.sources if source.in_service)
        return {
            "buses": {"label": [label(bus) for bus in self.buses], "x": x, "y": y},
            "limits": list(zip(*(study.voltage_band_pu(bus) for bus in self.buses), strict=True)),
            "sources": [self.bus_numbers[bus] for bus in sources if bus in self.bus_numbers],
            "links": {
                "label": [f"{type(link.part).__name__} {label(link.part)}" for link in self.links],
                "ends": self.ends.tolist(),
                "transformers": [
                    n for n, link in enumerate(self.links) if isinstance(link.part, Transformer)
                ],
            },
            "switches": [[self.names.part(id_), *spot] for id_, spot in self.spots.items()],
            "rated": self.rated,
            "to_scale": self.located > 0,
        }

    def _length(self, number: int, link: Link) -> float:
        if number in self.open_links:
            return TIE_LENGTH
        return _SWITCH_LENGTH if isinstance(link.part, Switch) else 1.0

    def _in_order_of_supply(self) -> list[Bus]:
        """Depth first from the sources, so that the voltage falls along each feeder in turn."""
        neighbours = defaultdict(list)
        for number, link in enumerate(self.links):
            if number not in self.open_links:
                neighbours[link.from_bus].append(link.to_bus)
                neighbours[link.to_bus].append(link.from_bus)
        waiting = {bus.id: bus for bus in self.feeder.buses if bus.in_service}
        stack = [*reversed(waiting), *(source.bus for source in reversed(self.feeder.sources))]
        ordered = []
        while stack:
            if bus := waiting.pop(stack.pop(), None):
                ordered.append(bus)
                stack.extend(reversed(neighbours[bus.id]))
        return ordered


def _links(feeder: Feeder) -> list[Link]:
    live = {bus.id for bus in feeder.buses if bus.in_service}
    parts: tuple[Branch | Transformer, ...] = (*feeder.branches, *feeder.transformers)
    links = [
        *(Link(part, part.from_bus, part.to_bus) for part in parts),
        *(Link(switch, switch.bus, switch.to_bus) for switch in feeder.switches if switch.to_bus),
    ]
    return [link for link in links if link.part.in_service and {link.from_bus, link.to_bus} <= live]


def _spots(feeder: Feeder, links: list[Link]) -> dict[str, Spot]:
    spots = {link.part.id: Spot(number, 0.5) for number, link in enumerate(links)}
    for switch in feeder.switches:
        if switch.in_service and switch.element in spots:
            number = spots[switch.element].link
            at_start = switch.bus == links[number].from_bus
            spots[switch.id] = Spot(number, _END_SWITCH_AT if at_start else 1 - _END_SWITCH_AT)
    return spots
