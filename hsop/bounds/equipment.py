"""The branch flow equations of edges, shunts and SOP terminals, each for a share of the plans.

Every quantity stands for its value times a weight between 0 and 1. So does `voltage`, which is squared.
"""

import math
from itertools import product
from typing import NamedTuple

from hsop.bounds.blocks import ONE, ZERO, Block, Linear
from hsop.bounds.layout import Arc
from hsop.bounds.ranges import RUNAWAY_PU, Ranges
from hsop.model.arrays import Grid

# A longer expression gets a variable of its own, which keeps the solver's matrix sparse.
MOST_TERMS = 3


class Power(NamedTuple):
    p: Linear = ZERO
    q: Linear = ZERO

    def plus(self, other: "Power", factor: float = 1.0) -> "Power":
        return Power(self.p.plus(other.p, factor), self.q.plus(other.q, factor))

    def plus_times(self, amount: Linear, factor: complex) -> "Power":
        return Power(self.p.plus(amount, factor.real), self.q.plus(amount, factor.imag))


class Flow(NamedTuple):
    """An edge in use."""

    sent: Power
    received: Power
    voltage: Linear
    """At the far end."""


class _End(NamedTuple):
    shunt: complex
    scale: float
    """From this end's squared voltage to that at the impedance, which lies on the `to` side of the tap."""
    rating: float


class Equipment(Block):
    """A block that knows the grid."""

    def __init__(self, grid: Grid, ranges: Ranges) -> None:
        super().__init__()
        self.grid, self.ranges = grid, ranges

    def voltage(self, node: int, weight: Linear) -> Linear:
        """A new voltage within the node's band."""
        low, high = float(self.ranges.low[node]), float(self.ranges.high[node])
        if low == high:
            return weight * low
        voltage = self.variable(0.0, high)
        self.within_band(node, voltage, weight)
        return voltage

    def within_band(self, node: int, voltage: Linear, weight: Linear) -> None:
        self.nonnegative(voltage.plus(weight, -float(self.ranges.low[node])))
        self.nonnegative((weight * float(self.ranges.high[node])) - voltage)

    def within_limits(self, node: int, voltage: Linear, weight: Linear, *, falls_further: bool) -> None:
        """As `within_band` for a voltage that follows from another, without the ends that others imply."""
        if self.ranges.may_pass_high[node]:
            self.nonnegative((weight * float(self.ranges.high[node])) - voltage)
        if not falls_further:
            self.nonnegative(voltage.plus(weight, -float(self.ranges.low[node])))

    def falls_along(self, arc: Arc, least: complex) -> bool:
        """Whether the far node's lower limit covers the near one's, if at least so much power arrives."""
        edge, low = self.grid.edges[arc.edge], self.ranges.low
        plain = not (edge["tapped"] or edge["charged"]) and min(least.real, least.imag) >= 0
        return (
            plain
            and low[arc.far] >= low[arc.near]
            and min(edge["impedance"].real, edge["impedance"].imag) >= 0
        )

    def shortened(self, expression: Linear, low: float, high: float, size: float = 1.0) -> Linear:
        """The expression, or a variable that equals it."""
        if len(expression.terms) <= MOST_TERMS:
            return expression
        variable = self.variable(low, high, size)
        self.zero((expression - variable) * (1 / size))
        return variable

    def balance(self, power: Power, size: float) -> None:
        self.zero(power.p * (1 / size))
        self.zero(power.q * (1 / size))

    def own_demand(self, node: int, voltage: Linear, weight: Linear) -> Power:
        """What a node's loads, generators and shunts take."""
        taken = Power().plus_times(weight, complex(self.ranges.demand[node]))
        if shunt := complex(self.ranges.shunt[node]):
            taken = taken.plus_times(self._unless_dead(voltage, self.grid.nodes["spare"][node]), shunt)
        return taken

    def terminal(self, weight: Linear, rating_mva: float, size: float) -> tuple[Power, Linear]:
        """What an SOP's terminal takes, and its apparent power."""
        taken = Power(*(self.variable(-rating_mva, rating_mva, size) for _ in "pq"))
        apparent = weight * rating_mva
        if self.grid.rules[0]["converter_loss"]:
            most, apparent = apparent, self.variable(0.0, rating_mva, size)
            self.nonnegative((most - apparent) * (1 / size))
        self.circle(*taken, apparent, size)
        return taken, apparent

    def conduct(
        self,
        arc: Arc,
        voltage: Linear,
        weight: Linear,
        size: float,
        sent: Power | None,
        *,
        live: bool = False,
    ) -> Flow:
        """Send power along an edge: as much as is given, or else an amount to be found.

        An edge to a spare node may stay dead, unless the caller knows that it is `live`.
        """
        edge, high = self.grid.edges[arc.edge], float(self.ranges.high[arc.near])
        impedance, ends = complex(edge["impedance"]), self._ends(arc.edge)
        near, far = ends if arc.forward else ends[::-1]
        most_current = float(self.ranges.current[arc.edge])
        most_power = most_current * math.sqrt(high * near.scale)
        spare = bool(edge["charged"] and self.grid.nodes["spare"][arc.far] and not live)

        voltage = self.shortened(voltage, 0.0, high)
        at_near = self._unless_dead(voltage, spare)
        if sent is None:
            series = Power(*(self.variable(-most_power, most_power, size) for _ in "pq"))
        else:
            series = sent.plus_times(at_near, -near.shunt.conjugate())
            series = Power(*(self.shortened(each, -most_power, most_power, size) for each in series))
        current = ZERO
        if most_current and (impedance or min(near.rating, far.rating) < math.inf):
            current = self.variable(0.0, most_current**2, size**2)
            self.cone(*series, current, voltage * near.scale, size)
            if impedance.real <= 0:
                # No loss holds this current down.
                self.nonnegative(weight.plus(current, -(most_current**-2)))
        elif sent is None and weight is not ONE:
            for each, sign in product(series, (1.0, -1.0)):
                self.nonnegative(weight.plus(each, sign / max(most_power, size)))
        arrived = series.plus_times(current, -impedance)
        fall = (series.p * (2 * impedance.real)).plus(series.q, 2 * impedance.imag)
        beyond = (voltage * near.scale - fall).plus(current, abs(impedance) ** 2) * (1 / far.scale)
        at_far = self._unless_dead(beyond, spare)

        self._hold_rating(near, current, at_near, series, weight)
        self._hold_rating(far, current, at_far, Power().plus(arrived, -1), weight)
        self.add_loss((current * impedance.real).plus(at_near, near.shunt.real).plus(at_far, far.shunt.real))
        sent = series.plus_times(at_near, near.shunt.conjugate())
        return Flow(sent, arrived.plus_times(at_far, -far.shunt.conjugate()), beyond)

    def _ends(self, number: int) -> tuple[_End, _End]:
        """An edge's `from` and `to` end. A rating that cannot bind is left out."""
        edge, (at_from, at_to) = self.grid.edges[number], self.ranges.ratings[number].tolist()
        if not (edge["charged"] or edge["tapped"]):
            at_from, at_to = math.inf, at_to if at_to <= self.ranges.current[number] else math.inf
        scale = abs(complex(edge["tap"])) ** -2
        return _End(complex(edge["from_shunt"]), scale, at_from), _End(complex(edge["to_shunt"]), 1.0, at_to)

    def _hold_rating(
        self, end: _End, current: Linear, voltage: Linear, entering: Power, weight: Linear
    ) -> None:
        """The current at an end is that into the impedance plus that into the shunt."""
        if end.rating < math.inf:
            squared = (current * end.scale).plus(voltage, abs(end.shunt) ** 2)
            squared = squared.plus(entering.p, 2 * end.shunt.real).plus(entering.q, -2 * end.shunt.imag)
            self.nonnegative(weight.plus(squared, -(end.rating**-2)))

    def _unless_dead(self, voltage: Linear, spare: bool) -> Linear:
        """The voltage across a shunt. A spare part may stay dead, so there it is anything down to zero."""
        if not spare:
            return voltage
        across = self.variable(0.0, RUNAWAY_PU**2, hold_low=True)
        self.nonnegative(voltage - across)
        return across
