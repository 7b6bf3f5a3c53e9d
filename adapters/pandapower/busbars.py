"""pandapower's busbars, and the voltage dependence that its power flow gives to all that stands on one."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import fmean
from typing import Any

from adapters.pandapower.document import Cells, Document

ZIP_COLUMNS = ("const_z_p_percent", "const_i_p_percent", "const_z_q_percent", "const_i_q_percent")
Shares = tuple[float, ...]
"""The value of each of `ZIP_COLUMNS`."""
CONSTANT_POWER: Shares = (0.0,) * len(ZIP_COLUMNS)


class Groups:
    """The sets of buses that some links join. Each is known by one of its buses."""

    def __init__(self, links: Iterable[tuple[Any, Any]]) -> None:
        self._towards: dict[Any, Any] = {}
        for first, second in links:
            self._towards[self.of(first)] = self.of(second)

    def of(self, bus: Any) -> Any:
        """The bus by which the set of this bus is known."""
        while (nearer := self._towards.get(bus, bus)) != bus:
            self._towards[bus] = bus = self._towards.get(nearer, nearer)
        return bus


def busbars(document: Document) -> Groups:
    """The buses that closed switches of no impedance join, which pandapower solves as one."""
    live = {index for index, cells in document.rows("bus").items() if cells.get("in_service", True)}
    return Groups(
        (cells["bus"], cells["element"])
        for cells in document.rows("switch").values()
        if cells.get("et") == "b" and cells.get("closed") and not cells.get("z_ohm")
        if {cells.get("bus"), cells.get("element")} <= live
    )


def stated_shares(load: Cells) -> Shares:
    """The shares in a load's own row. What is no number counts as none, and is the reader's to report."""
    values = (load.get(column) for column in ZIP_COLUMNS)
    return tuple(float(v) if isinstance(v, int | float) and abs(v) < 1e30 else 0.0 for v in values)


def applied_shares(document: Document) -> dict[Any, Shares]:
    """By bus, the shares that `runpp` applies to its loads, static generators and storage alike.

    They are the plain mean over a bus's loads, whatever their size. On a busbar, one bus's mean holds.
    """
    loads = document.rows("load").values()
    by_bus = defaultdict(list)
    for cells in loads:
        if cells.get("in_service", True):
            by_bus[cells.get("bus")].append(stated_shares(cells))
    if document.options.get("voltage_depend_loads") is False or not any(map(any, map(stated_shares, loads))):
        return {}
    joined = busbars(document)
    # pandapower goes through the buses in the order of a set, and the last one wins.
    in_order = (bus for bus in {cells.get("bus") for cells in loads} if bus in by_bus)
    means = {joined.of(bus): tuple(map(fmean, zip(*by_bus[bus], strict=True))) for bus in in_order}
    return {bus: means.get(joined.of(bus), CONSTANT_POWER) for bus in document.rows("bus")}


def same_shares(first: Shares, second: Shares) -> bool:
    """Whether they differ by rounding at most."""
    return all(abs(a - b) < 1e-9 for a, b in zip(first, second, strict=True))
