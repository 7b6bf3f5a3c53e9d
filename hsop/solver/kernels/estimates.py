"""What a move would do to the loss, estimated from the last solution without solving again.

Closing a tie and opening another switch of its loop sends that switch's power round the loop. The loss is
taken as quadratic in such changes, with the exact marginal losses as its slope.
"""

from typing import NamedTuple

from hsop.model.arrays import NONE, Array
from hsop.solver.kernels.arithmetic import dot, scaled, squared
from hsop.solver.kernels.compiler import inlined
from hsop.solver.kernels.converter import Terminals, added_loss, estimate_set_point, link_power
from hsop.solver.kernels.layout import Response

# A change in marginal loss too small for an SOP to answer.
UNAFFECTED = 1e-5


class Exchange(NamedTuple):
    """A tie between `near` and `far` closes, and the link above `cut`, on the near side, opens.

    With no cut the tie stays open. `dropped` is the first terminal of an SOP that is taken away.
    """

    near: int
    far: int
    cut: int
    above_cut: int
    dropped: int
    shared_resistance: float
    loop_resistance: float


class Setting(NamedTuple):
    """The solution that estimates start from."""

    response: Response
    places: Array
    sops: Array
    set_points: Array
    weights: Array
    terminals: int
    converter_loss: float


class Shift(NamedTuple):
    """An exchange in one period."""

    period: int
    per_resistance: float  # one over the squared voltage
    dropped_first: complex
    dropped_second: complex
    moved: complex
    price_jump: complex  # across the cut


@inlined
def _resistance(response: Response, terminal: int, position: int) -> float:
    return -response.unit_voltage[terminal, position].real


@inlined
def _price(response: Response, exchange: Exchange, shift: Shift, position: int) -> complex:
    """The marginal loss once the dropped SOP is gone."""
    price = response.prices[shift.period, position]
    if exchange.dropped != NONE:
        relief = scaled(shift.dropped_first, _resistance(response, exchange.dropped, position))
        relief += scaled(shift.dropped_second, _resistance(response, exchange.dropped + 1, position))
        price -= scaled(relief, 2.0 * shift.per_resistance)
    return price


@inlined
def _shifted_price(price: complex, shift: Shift, lean: float, inside: float) -> complex:
    """`lean` is the resistance shared with the near end less the far end; `inside` is 1 below the cut."""
    return price - scaled(shift.moved, 2.0 * shift.per_resistance * lean) - scaled(shift.price_jump, inside)


@inlined
def _shift(setting: Setting, exchange: Exchange, period: int) -> tuple[Shift, float, float]:
    """Also gives the change in loss with all set-points held, and the size of the move."""
    response, first, second = setting.response, 0j, 0j
    weight = 0.5 * (
        response.inverse_squares[period, exchange.near] + response.inverse_squares[period, exchange.far]
    )
    if exchange.dropped != NONE:
        set_point = setting.set_points[period, response.terminals[exchange.dropped].slot]
        first, second = link_power(set_point, 0), link_power(set_point, 1)
    shift = Shift(period, weight, first, second, 0j, 0j)
    if exchange.cut == NONE:
        return shift, 0.0, 0.0
    moved = response.powers[period, exchange.cut]
    if exchange.dropped != NONE:
        moved -= scaled(first, response.unit_current[exchange.dropped, exchange.cut].real)
        moved -= scaled(second, response.unit_current[exchange.dropped + 1, exchange.cut].real)
    gap = _price(response, exchange, shift, exchange.near) - _price(response, exchange, shift, exchange.far)
    size = weight * exchange.loop_resistance * squared(moved)
    jump = gap - scaled(moved, 2.0 * weight * exchange.loop_resistance)
    return Shift(period, weight, first, second, moved, jump), size - dot(gap, moved), size


@inlined
def _new_terminals(setting: Setting, exchange: Exchange, shift: Shift, conductor: float) -> Terminals:
    """The terminals above and below the cut, or at the tie's two ends, with half the conductor each."""
    response, places, shared = setting.response, setting.places, exchange.shared_resistance
    if exchange.cut == NONE:
        upper, lower = (
            _price(response, exchange, shift, exchange.near),
            _price(response, exchange, shift, exchange.far),
        )
        upper_resistance, lower_resistance = places[exchange.near].resistance, places[exchange.far].resistance
    else:
        upper_resistance, cut_resistance = (
            places[exchange.above_cut].resistance,
            places[exchange.cut].resistance,
        )
        upper = _shifted_price(
            _price(response, exchange, shift, exchange.above_cut), shift, upper_resistance - shared, 0.0
        )
        lower = _shifted_price(
            _price(response, exchange, shift, exchange.cut), shift, cut_resistance - shared, 1.0
        )
        lower_resistance = exchange.loop_resistance + 2.0 * shared - cut_resistance
    weight, half = shift.per_resistance, 0.5 * conductor
    return Terminals(
        upper, lower, weight * (upper_resistance + half), weight * (lower_resistance + half), weight * shared
    )


@inlined
def _shared_after(response: Response, loop_resistance: float, one: int, other: int) -> float:
    """The resistance that two terminals' supply paths share after the exchange."""
    first, second = response.terminals[one], response.terminals[other]
    crossed = first.inside * second.lean + second.inside * (first.lean - loop_resistance * first.inside)
    return _resistance(response, one, second.position) - crossed


@inlined
def _price_after(
    setting: Setting, exchange: Exchange, shift: Shift, index: int, new: tuple[complex, complex]
) -> complex:
    """A standing terminal's price after the move, and after the changes of the SOPs before it."""
    response, terminal = setting.response, setting.response.terminals[index]
    price = _price(response, exchange, shift, terminal.position)
    with_upper, with_lower = (
        _resistance(response, index, exchange.near),
        _resistance(response, index, exchange.far),
    )
    terminal.lean, terminal.inside = with_upper - with_lower, 0.0
    if exchange.cut != NONE:
        terminal.inside, shared = response.unit_current[index, exchange.cut].real, exchange.shared_resistance
        price = _shifted_price(price, shift, terminal.lean, terminal.inside)
        with_upper = _resistance(response, index, exchange.above_cut)
        with_upper -= terminal.inside * (setting.places[exchange.above_cut].resistance - shared)
        with_lower = _resistance(response, index, exchange.cut) - terminal.lean
        with_lower += terminal.inside * (
            exchange.loop_resistance - setting.places[exchange.cut].resistance + shared
        )
    added = scaled(new[0], with_upper) + scaled(new[1], with_lower)
    for other in range(index - index % 2):
        if response.terminals[other].change != 0:
            added += scaled(
                response.terminals[other].change,
                _shared_after(response, exchange.loop_resistance, index, other),
            )
    return price + scaled(added, 2.0 * shift.per_resistance)


@inlined
def _redispatch_gain(
    setting: Setting, exchange: Exchange, shift: Shift, new: tuple[complex, complex]
) -> float:
    """What the other SOPs win back, one after the other."""
    response, gain, loop, share = setting.response, 0.0, exchange.loop_resistance, setting.converter_loss
    for one in range(0, setting.terminals, 2):
        here, there = response.terminals[one], response.terminals[one + 1]
        here.change = there.change = 0j
        if one == exchange.dropped:
            continue
        price, other_price = (
            _price_after(setting, exchange, shift, one, new),
            _price_after(setting, exchange, shift, one + 1, new),
        )
        change = squared(price - response.prices[shift.period, here.position])
        if change + squared(other_price - response.prices[shift.period, there.position]) < UNAFFECTED**2:
            continue
        own = shift.per_resistance * _shared_after(response, loop, one, one)
        other = shift.per_resistance * _shared_after(response, loop, one + 1, one + 1)
        shared = shift.per_resistance * _shared_after(response, loop, one, one + 1)
        set_point = setting.set_points[shift.period, here.slot]
        first, second = link_power(set_point, 0), link_power(set_point, 1)
        price -= scaled(scaled(first, own) + scaled(second, shared), 2.0)
        other_price -= scaled(scaled(second, other) + scaled(first, shared), 2.0)
        model = Terminals(price, other_price, own, other, shared)
        best = estimate_set_point(model, setting.sops[here.slot].rating, share)
        won = added_loss(model, first, second, share) - added_loss(model, best[0], best[1], share)
        if won > 0:
            gain, here.change, there.change = gain + won, best[0] - first, best[1] - second
    return gain


@inlined
def estimate(
    setting: Setting, exchange: Exchange, new_rating: float, conductor: float, redispatch: bool
) -> tuple[float, float, bool]:
    """The change in loss, leaving out what dropping an SOP costs by itself; and the size of the move.

    With a `new_rating` an SOP goes on the open switch. The last value says whether it should stand at the
    upper (or near) end, so that the lighter terminal feeds through the `conductor`.
    """
    change, size, upper_surplus = 0.0, 0.0, 0.0
    for period in range(len(setting.weights)):
        weight, new = setting.weights[period], (0j, 0j)
        shift, own_change, own_size = _shift(setting, exchange, period)
        if new_rating:
            model = _new_terminals(setting, exchange, shift, conductor)
            new = estimate_set_point(model, new_rating, setting.converter_loss)
            benefit = added_loss(model, new[0], new[1], setting.converter_loss)
            own_change, own_size = own_change + benefit, 0.5 * abs(benefit)
            upper_surplus += weight * shift.per_resistance * (squared(new[0]) - squared(new[1]))
        if redispatch:
            own_change -= _redispatch_gain(setting, exchange, shift, new)
        change, size = change + weight * own_change, size + weight * own_size
    return change - 0.5 * conductor * abs(upper_surplus), size, upper_surplus > 0
