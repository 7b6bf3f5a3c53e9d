"""The relaxation of one chain: a mix of the states that are still allowed for it.

Each state has a weight. States of one kind share a *copy* of the chain's flows from each side, which serves
its weight's share of every load that it reaches. With one state left, this is the plain branch flow model.
"""

from collections import defaultdict
from typing import NamedTuple

from hsop.bounds.blocks import ONE, ZERO, Linear, Packed, total
from hsop.bounds.equipment import Equipment, Power
from hsop.bounds.layout import Arc, Chain, State
from hsop.bounds.ranges import Ranges
from hsop.bounds.spurs import Spurs
from hsop.model.arrays import NONE, Grid
from schemas.plan import LOADING_TOLERANCE


class Port(NamedTuple):
    """Where a chain meets a junction. In some states it draws from the junction, and in one it feeds it."""

    drawn: Power = Power()
    drawn_voltage: Linear = ZERO
    fed: Power = Power()
    fed_voltage: Linear = ZERO
    fed_weight: Linear = ZERO


class Mix(NamedTuple):
    """A chain's block, and what other blocks need to know of it."""

    block: Packed
    """If there are several states, their weights are its first variables."""
    ports: tuple[Port, Port]
    new_sops: Linear
    ops: Linear


def mix_states(
    grid: Grid, ranges: Ranges, chain: Chain, states: list[State], spurs: dict[int, Spurs], size: float
) -> Mix:
    """`size` is that of the flows to expect."""
    return _Mixer(grid, ranges, chain, spurs, size).mix(states)


class _Mixer(Equipment):
    def __init__(
        self, grid: Grid, ranges: Ranges, chain: Chain, spurs: dict[int, Spurs], size: float
    ) -> None:
        super().__init__(grid, ranges)
        self._chain, self._spurs, self._size = chain, spurs, size
        self._weights: dict[State, Linear] = {}
        self._terminals: dict[tuple[State, int], Power] = {}
        self._ports = [Port(), Port()]
        self._spur_voltages: dict[int, Linear] = defaultdict(lambda: ZERO)
        self._spur_shares: dict[int, Power] = defaultdict(Power)

    def mix(self, states: list[State]) -> Mix:
        several = len(states) > 1
        self._weights = weights = {
            state: self.variable(0.0, 1.0, hold_low=True) if several else ONE for state in states
        }
        if several:
            self.zero(total(weights.values()) - ONE)
        kinds: dict[object, list[State]] = defaultdict(list)
        for state in states:
            kinds[state.reaches if state.open_edge == NONE else bool(state.sop_mva)].append(state)
            if state.sop_mva:
                self._add_sop(state)
        for kind in kinds.values():
            for side in (0, 1):
                if kind[0].open_edge != NONE or kind[0].reaches[side]:
                    self._add_copy(kind, side)
        for node, voltage in self._spur_voltages.items():
            self.zero(voltage - self._spurs[node].voltage)
        for node, shares in self._spur_shares.items():
            self.balance(shares.plus(self._spurs[node].taken, -1), self._spurs[node].size)
        new_sops = total([weight * state.new_sops for state, weight in weights.items()])
        ops = total([weight * state.ops for state, weight in weights.items()])
        return Mix(self.packed, (self._ports[0], self._ports[1]), new_sops, ops)

    def _add_sop(self, state: State) -> None:
        rating_mva = state.sop_mva * (1 + LOADING_TOLERANCE)
        size, lost = min(self._size, rating_mva), ZERO
        for side in (0, 1):
            self._terminals[state, side], apparent = self.terminal(self._weights[state], rating_mva, size)
            lost = lost.plus(apparent, float(self.grid.rules[0]["converter_loss"]))
        self.zero((self._terminals[state, 0].p + self._terminals[state, 1].p - lost) * (1 / size))
        self.add_loss(lost)

    def _add_copy(self, states: list[State], side: int) -> None:
        """Walk in from one side. At each node, the states that reach no further leave the copy."""
        arcs, leaving = self._chain.seen_from(side), defaultdict(list)
        for state in states:
            leaving[state.reaches[side] // 2].append(state)
        last, weight = max(leaving), self._weight_of(states)
        voltage, power = ZERO, Power()
        for place, arc in enumerate(arcs[: last + 1]):
            if place and not leaving[place]:
                falls = self.falls_along(arc, complex(self.ranges.least_inflow[arc.far]))
                self.within_limits(arc.near, voltage, weight, falls_further=falls)
            else:
                weight = self.shortened(
                    weight - total(map(self._weights.__getitem__, leaving[place])), 0.0, 1.0
                )
                onward = self.voltage(arc.near, weight) if place < last else ZERO
                left, taken = self._leave(leaving[place], side, arc, voltage - onward if place else None)
                if not place:
                    self._draw(side, taken, onward + left)
                voltage, power = onward, power.plus(taken, -1) if place else power
            if place == last:
                self.balance(power, self._size)
                return
            live = self._feeds_something(states, side, place)
            flow = self.conduct(arc, voltage, weight, self._size, power if place else None, live=live)
            if not place:
                self._draw(side, flow.sent, ZERO)
            power, voltage = flow.received, flow.voltage
            if place + 1 < len(arcs):
                voltage = self.shortened(voltage, 0.0, float(self.ranges.high[arc.far]))
                power = power.plus(self._demand(arc.far, voltage, weight), -1)
        self._feed(1 - side, power, voltage, weight)

    def _feeds_something(self, states: list[State], side: int, place: int) -> bool:
        """Whether every state that uses an arc has an SOP beyond it, or a node that needs supply."""
        arcs, spare = self._chain.seen_from(side), self.grid.nodes["spare"]
        if states[0].sop_mva or not spare[arcs[place].far]:
            return True
        nearest = min(state.reaches[side] // 2 for state in states if state.reaches[side] // 2 > place)
        return not all(spare[arc.far] for arc in arcs[place:nearest])

    def _weight_of(self, states: list[State]) -> Linear:
        return self.shortened(total(self._weights[state] for state in states), 0.0, 1.0)

    def _leave(
        self, states: list[State], side: int, arc: Arc, voltage: Linear | None
    ) -> tuple[Linear, Power]:
        """The voltage of the states that end at an arc's near node, and what their SOPs take there.

        At a junction the voltage is not given, but found.
        """
        on_conductors, taken, bare = ZERO, Power(), []
        for state in states:
            terminal = self._terminals.get((state, side), Power())
            if state.reaches[side] % 2:
                weight, size = self._weights[state], min(self._size, state.sop_mva)
                flow = self.conduct(arc, own := self.voltage(arc.near, weight), weight, size, None, live=True)
                self.balance(flow.received.plus(terminal, -1), size)
                on_conductors, terminal = on_conductors + own, flow.sent
            else:
                bare.append(state)
            taken = taken.plus(terminal)
        if voltage is None:
            return on_conductors + (self.voltage(arc.near, self._weight_of(bare)) if bare else ZERO), taken
        if bare:
            self.within_band(arc.near, voltage - on_conductors, self._weight_of(bare))
        else:
            self.zero(voltage - on_conductors)
        return voltage, taken

    def _demand(self, node: int, voltage: Linear, weight: Linear) -> Power:
        """A copy's share of what an inner node takes."""
        if node not in self._spurs:
            return self.own_demand(node, voltage, weight)
        spurs = self._spurs[node]
        self._spur_voltages[node] += voltage
        if len(self._weights) == 1:
            return spurs.taken
        # The spurs' loss is not known in advance, so each copy takes its share of the least, and any more.
        more = Power(*(self.variable(0.0, most, spurs.size, hold_low=True) for most in spurs.spread))
        share = more.plus_times(weight, complex(self.ranges.least_taken[node]))
        self._spur_shares[node] = self._spur_shares[node].plus(share)
        return share

    def _draw(self, side: int, power: Power, voltage: Linear) -> None:
        port = self._ports[side]
        self._ports[side] = port._replace(
            drawn=port.drawn.plus(power), drawn_voltage=port.drawn_voltage + voltage
        )

    def _feed(self, side: int, power: Power, voltage: Linear, weight: Linear) -> None:
        self.within_band(self._chain.junction(side), voltage, weight)
        self._ports[side] = self._ports[side]._replace(fed=power, fed_voltage=voltage, fed_weight=weight)
