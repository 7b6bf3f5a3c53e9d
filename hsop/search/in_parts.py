"""A search of a large grid, as searches of its parts side by side."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from hsop.control import Control
from hsop.model.arrays import NONE
from hsop.model.candidates import Candidate, take
from hsop.model.problem import OP_COST, SOP_COST, Problem
from hsop.model.subgrids import Subgrid
from hsop.search.best import Best
from hsop.search.loop import loss_kw_of
from hsop.search.shares import Curve, cost_curve, share_out
from hsop.solver import DISPATCH, LOCAL_SEARCH, Evaluator, available_cores, ranking, scaled_to_its_loss
from schemas.comparison import Progress

Search = Callable[[Problem, Candidate, Generator, Control], Best]


class _Part(NamedTuple):
    """A subgrid with its share of the limits, and its seeds."""

    problem: Problem
    seeds: Candidate

    def limited(self, rule: str, amount: int) -> "_Part":
        problem, seeds = self.problem.with_rules({rule: amount}), take(self.seeds, slice(None))
        seeds.sops["edge"][:, problem.rules["max_sops"] :] = NONE
        return _Part(problem, seeds)

    def best_seed(self) -> Candidate:
        seeds = take(self.seeds, slice(None))
        return take(seeds, ranking(Evaluator(self.problem).score(seeds, DISPATCH))[:1])


def search_in_parts(
    problem: Problem,
    subgrids: Sequence[Subgrid],
    seeds: Candidate,
    rng: Generator,
    control: Control,
    search: Search,
    *,
    ties_left_out: bool,
    switches_searched: bool,
) -> Best:
    """With `switches_searched`, a seed is the best for switching alone, so only parts with SOPs go on."""
    threads, seed = problem.study.threads or available_cores(), int(rng.integers(2**62))
    parts = [_Part(_on_its_own(each.problem, problem, threads), each.restricted(seeds)) for each in subgrids]
    rations_ops = (
        problem.rules["max_ops"] < problem.count_ops(problem.scope.nearest_radial) + 2 * problem.ties
    )
    done, sizes = np.zeros(len(parts)), [len(each.edges) for each in subgrids]

    def search_part(number: int) -> Best:
        def report(share: float, _loss_kw: float | None) -> None:
            done[number] = share
            control.report(float(np.average(done, weights=sizes)), None)

        own, seeds = parts[number]
        if switches_searched and not rations_ops and own.rules["max_sops"] == own.installed:
            return Best(own, parts[number].best_seed(), True, (), 0)
        # Every part has the same seed, so its plan does not depend on what else the grid holds.
        return search(
            own, seeds, np.random.default_rng(seed), replace(control, on_progress=report, _span=(0.0, 1.0))
        )

    with ThreadPoolExecutor(threads) as pool:
        if new := int(problem.rules["max_sops"]) - problem.installed:
            total = new + sum(each.problem.installed for each in parts)
            shares = share_out(list(pool.map(_sop_curve, parts)), total, 1)
            parts = [each.limited("max_sops", share) for each, share in zip(parts, shares, strict=True)]
        if rations_ops:
            total = int(problem.rules["max_ops"])
            shares = share_out(list(pool.map(partial(_ops_curve, total), parts)), total, 2)
            parts = [each.limited("max_ops", share) for each, share in zip(parts, shares, strict=True)]
        largest_first = np.argsort(np.negative(sizes), kind="stable").tolist()
        found = dict(zip(largest_first, pool.map(search_part, largest_first), strict=True))
    candidate, evaluator = problem.nearest_radial(), Evaluator(problem)
    for number, subgrid in enumerate(subgrids):
        subgrid.put(found[number].candidate, candidate)
    refines = (ties_left_out or rations_ops) and not control.stopped
    score = evaluator.score(candidate, LOCAL_SEARCH[1:] if refines else DISPATCH)[0]
    control.report(1.0, loss_kw_of(score))
    evaluations = evaluator.evaluations + sum(each.evaluations for each in found.values())
    history = _added_up([each.history for each in found.values() if each.history], loss_kw_of(score))
    return Best(problem, candidate, bool(score["violation"] == 0), history, evaluations)


def _on_its_own(part: Problem, whole: Problem, threads: int) -> Problem:
    """Tolerances follow the part's own loss. What the study prices keeps its price."""
    scale_mw = whole.rules["loss_scale_mw"]
    unpriced = {"op_cost_mw": OP_COST * scale_mw, "sop_cost_mw": SOP_COST * scale_mw}
    priced = {name: whole.rules[name] for name, cost in unpriced.items() if whole.rules[name] > 2 * cost}
    own_threads = math.ceil(threads * len(part.grid.edges) / len(whole.grid.edges))
    part = replace(part, study=part.study.model_copy(update={"threads": own_threads}))
    return scaled_to_its_loss(part).with_rules(priced)


def _sop_curve(part: _Part) -> Curve:
    problem, installed = part.problem, part.problem.installed
    start = part.limited("max_sops", installed).best_seed()
    return cost_curve(problem, start, "max_sops", installed, int(problem.rules["max_sops"]), 1)


def _ops_curve(total: int, part: _Part) -> Curve:
    problem = part.problem
    least = problem.count_ops(problem.scope.nearest_radial)
    return cost_curve(problem, problem.nearest_radial(), "max_ops", least, total, 2)


def _added_up(histories: list[tuple[Progress, ...]], final_kw: float | None) -> tuple[Progress, ...]:
    """The whole grid's progress, as if the parts had gone in step."""
    if final_kw is None or any(step.loss_kw is None for history in histories for step in history):
        return ()
    added = []
    for iteration in range(max(map(len, histories), default=0)):
        now = [history[min(iteration, len(history) - 1)] for history in histories]
        to_gain_kw = sum(
            (step.loss_kw or 0.0) - (history[-1].loss_kw or 0.0)
            for step, history in zip(now, histories, strict=True)
        )
        added.append(
            Progress(
                iteration=iteration,
                evaluations=sum(step.evaluations for step in now),
                seconds=max(step.seconds for step in now),
                loss_kw=final_kw + to_gain_kw,
                feasible=all(step.feasible for step in now),
            )
        )
    return tuple(added)
