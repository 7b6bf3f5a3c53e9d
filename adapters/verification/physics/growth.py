"""A grid in which load or generation has grown, with any new connections and conductors in place."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from adapters.planned_feeder import reinforced
from adapters.verification.physics.flows import Flows
from adapters.verification.physics.grid import Grid, State
from adapters.verification.physics.regulators import settle
from adapters.verification.physics.wiring import Array
from schemas.capacity import CapacitySettings, Reinforcement
from schemas.feeder import Feeder, Generator, Load
from schemas.plan import Sop

BOUNDLESS_KW = 1e7
"""If the limits hold with this much added, none ever binds."""


class GrownGrid(Grid):
    """A state's `period` is here a row of the powers that `load` was last given."""

    def __init__(self, grid: Grid, settings: CapacitySettings, laid: Sequence[Reinforcement] = ()) -> None:
        feeder, self._stated = grid.feeder, grid
        is_load, count = settings.grow == "load", len(settings.connections)
        circuits = {each.branch: each.added_circuits for each in laid}
        super().__init__(_connected(reinforced(feeder, circuits), settings), grid.study)
        self.periods = len(grid.profiles.hours) if grid.profiles else 1
        self._new = np.zeros(len(self.injections.nodes), bool)
        first = len(feeder.loads) + (0 if is_load else len(feeder.generators))
        self._new[first : first + count] = True
        buses = set(chosen_buses(feeder, settings))
        chosen = np.array([each.bus in buses for each in (*self.feeder.loads, *self.feeder.generators)], bool)
        self.grows = self._new if count else chosen & (self.injections.is_load == is_load)
        self._rows_kva = np.empty((0, len(self._new)), complex)

    def power_kva(self, periods: Sequence[int], factor: float) -> Array:
        """Of each load and generator, with a row for each period."""
        stated = self._stated.nominal_kva(periods if self._stated.profiles else [None] * len(periods))
        power_kva = np.tile(self.injections.stated_kva, (len(periods), 1))
        power_kva[:, ~self._new] = stated.T
        return power_kva * np.where(self.grows, factor, 1.0)

    def growing_kw(self) -> float:
        """The highest active power of all that grows together, at a factor of 1."""
        blocks = np.array_split(np.arange(self.periods), 1 + self.periods * len(self.grows) // 1_000_000)
        totals = (self.power_kva(each.tolist(), 1.0).real @ self.grows for each in blocks if len(each))
        return max(float(np.abs(each).max()) for each in totals)

    def load(self, rows_kva: Array) -> None:
        """Take these powers, a row for each of the states to be solved."""
        self._rows_kva = rows_kva

    def nominal_kva(self, periods: Sequence[int | None]) -> Array:
        """As `Grid.nominal_kva`."""
        return self._rows_kva[np.array(periods, int)].T * self.injections.in_service[:, None]

    def solve_rows(
        self, open_ids: Sequence[str], rows_kva: Array, sops: Sequence[Sequence[Sop]] | None = None
    ) -> Iterator[tuple[list[int], Flows]]:
        """One switch state under each row of powers, with controls settled. Raises NoSolutionError."""
        self.load(rows_kva)
        opened = frozenset(open_ids)
        states = [State(opened, tuple(sops[row]) if sops else (), period=row) for row in range(len(rows_kva))]
        if self.regulators:
            return (([row], settle(self, state)[1]) for row, state in enumerate(states))
        return self.solve_each(states)


def chosen_buses(feeder: Feeder, settings: CapacitySettings) -> list[str]:
    """The buses that the settings name, by themselves or by their area; or else all."""
    named = {*settings.buses, *(each.bus for each in settings.connections)}
    if not (named or settings.areas):
        return [bus.id for bus in feeder.buses]
    return [bus.id for bus in feeder.buses if bus.id in named or bus.area in settings.areas]


def _connected(feeder: Feeder, settings: CapacitySettings) -> Feeder:
    absorbed = math.sqrt(1 / settings.power_factor**2 - 1)
    table, kind, sign = ("loads", Load, 1) if settings.grow == "load" else ("generators", Generator, -1)
    added = (
        kind(id=f"connection:{number}", bus=each.bus, p_kw=each.p_kw, q_kvar=sign * absorbed * each.p_kw)
        for number, each in enumerate(settings.connections)
    )
    return feeder.model_copy(update={table: (*getattr(feeder, table), *added)})
