"""A limit on SOPs or operations, shared out among the parts of a grid by what each would gain."""

from collections.abc import Sequence

import numpy as np

from hsop.model.candidates import Candidate, take
from hsop.model.problem import Problem
from hsop.solver import LOCAL_SEARCH, Evaluator

# A violation of 1 pu counts as this many MW of loss, so that limits come first.
VIOLATION_MW = 1e6
# Each amount that is tried is this many times the one before, beyond the first few.
GROWTH = 1.4

Curve = dict[int, float]
"""For each amount that a part may use, the cost that a local search reaches with it."""


def cost_curve(problem: Problem, start: Candidate, rule: str, least: int, most: int, step: int) -> Curve:
    """Each search goes on from the one before. The curve ends where more is of no use."""
    evaluator, candidate, curve, amount = Evaluator(problem), take(start, [0]), Curve(), least
    while amount <= most or not curve:
        score = evaluator.with_rules({rule: amount}).score(candidate, LOCAL_SEARCH)[0]
        cost = float(score["cost"] + VIOLATION_MW * score["violation"])
        if curve and cost >= min(curve.values()) and amount - least > step:
            break
        curve[amount] = cost
        amount += step * max(1, int((GROWTH - 1) * (amount - least) / step))
    return curve


def share_out(curves: Sequence[Curve], total: int, step: int) -> list[int]:
    """Give each step to the part that gains most by it. What no part has a use for is spread evenly."""
    shares = [min(curve) for curve in curves]
    while (left := total - sum(shares)) >= step:
        offers = [_best_offer(curve, share, left) for curve, share in zip(curves, shares, strict=True)]
        part = max(range(len(offers)), key=lambda each: offers[each][0])
        if offers[part][0] <= 0:
            return [share + step * (left // step // len(shares)) for share in shares]
        shares[part] += offers[part][1] // step * step
    return shares


def _best_offer(curve: Curve, share: int, left: int) -> tuple[float, int]:
    """The most gain for each unit more, and the units that it takes."""
    amounts = sorted({min(each, share + left) for each in curve if each > share})
    now, *later = np.interp([share, *amounts], list(curve), list(curve.values())).tolist()
    offers = [
        ((now - cost) / (amount - share), amount - share) for amount, cost in zip(amounts, later, strict=True)
    ]
    return max(offers, default=(0.0, 0))
