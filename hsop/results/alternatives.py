"""The prices at which another plan would cost less than the recommended one."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product
from typing import Any, get_args

import numpy as np

from hsop.model.arrays import Array
from hsop.results.economics import Prices
from hsop.results.objectives import Figures
from schemas.alternatives import Alternative, Price
from schemas.plan import Plan

# Two plans whose quantities differ by less than this share answer a price alike.
SAME_QUANTITY = 1e-5
MOST_TRIED = 4


def as_alternative(plan: Plan, prices: Prices, **fields: Any) -> Alternative:
    """A finished plan's figures."""
    figures = Figures.of_plans([plan], prices.horizon_hours)
    own = {name: getattr(plan, name) for name in Alternative.model_fields.keys() & Plan.model_fields.keys()}
    own["ens_mwh"] = plan.reliability and plan.reliability.ens_mwh
    money = {
        "capital_cost": prices.capital(figures).item(),
        "present_cost": prices.present_cost(figures).item(),
    }
    return Alternative.model_validate(own | money | fields)


def break_evens(
    prices: Prices, chosen: Plan, others: Figures, finish: Callable[[int], Plan | None]
) -> Iterator[Alternative]:
    """For each price, the first plan to cost less as it falls, and as it rises.

    `finish` gives the plan of a row of `others`, or None if that could not be recommended.
    """
    own = Figures.of_plans([chosen], prices.horizon_hours)
    for price in get_args(Price):
        for direction in (-1, 1):
            changes = _changes(prices, price, direction, own, others)
            nearest = [row for row in np.argsort(changes)[:MOST_TRIED].tolist() if changes[row] < np.inf]
            for plan in filter(None, map(finish, nearest)):
                change = _changes(
                    prices, price, direction, own, Figures.of_plans([plan], prices.horizon_hours)
                )
                if change < np.inf:
                    value = getattr(prices.settings, price) + direction * change.item()
                    yield as_alternative(plan, prices, reason=price, break_even_price=value)
                    break


def at_break_evens(prices: Prices, own: Figures, others: Figures) -> Iterator[tuple[Prices, int]]:
    """Each set of prices at which a first other plan costs as much, and that plan's row."""
    for price, direction in product(get_args(Price), (-1, 1)):
        changes = _changes(prices, price, direction, own, others)
        if changes.min(initial=np.inf) < np.inf:
            yield _moved(prices, price, direction * changes.min()), int(changes.argmin())


def _moved(prices: Prices, price: Price, change: float) -> Prices:
    value = getattr(prices.settings, price) + change
    return replace(prices, settings=prices.settings.model_copy(update={price: value}))


def _changes(prices: Prices, price: Price, direction: int, own: Figures, others: Figures) -> Array:
    """How far the price must move for each other plan to cost the same. Infinite if no price does that."""
    now, dearer = getattr(prices.settings, price), _moved(prices, price, 1.0)
    own_quantity, quantities = (dearer.present_cost(f) - prices.present_cost(f) for f in (own, others))
    extra, gain = (
        prices.present_cost(others) - prices.present_cost(own),
        direction * (own_quantity - quantities),
    )
    catches_up = (gain > SAME_QUANTITY * (1 + own_quantity)) & (extra > 0)
    changes = np.where(catches_up, extra / np.where(catches_up, gain, 1.0), np.inf)
    return np.where((direction > 0) | (changes < now * (1 - 1e-3)), changes, np.inf)
