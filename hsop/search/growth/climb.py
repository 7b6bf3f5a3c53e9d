"""The state that holds the most growth.

The planner's searches put limits first. So at a factor that is a little out of reach they find the state that
comes nearest, which then as a rule holds more than the best so far.
"""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.random import Generator

from hsop.control import Control
from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, join, take
from hsop.model.graphs import Forest
from hsop.model.growth import Growth
from hsop.model.problem import Problem
from hsop.search.default import MOST_ITERATIONS, Recipe, default_space, search_default
from hsop.search.enumeration import MOST_WORK, all_radial_states
from hsop.search.growth.bisection import LEAST_FIRST_STEP, foothold_below, highest
from hsop.search.loop import Budget
from hsop.solver import DISPATCH, WIDE_LOCAL_SEARCH, Evaluator, Mode, ranking, scaled_to_its_loss

RESOLUTION = 1e-4
# How far beyond the best factor each search aims. Far aims guide well, and near ones tell states apart.
LOCAL_AIMS, GLOBAL_AIMS = (0.3, 0.03, 0.001), (0.05, 0.005)
NOTABLE_GAIN = 1e-3
# Fresh starts are what finds a narrow optimum, but each takes longer the more ties there are.
STARTS_TIMES_TIES, LEAST_POPULATION, MOST_POPULATION = 200, 6, 24
# Dispatch is slow where limits cannot be met, so fewer moves are tried with SOPs.
WITH_SOPS: Mode = (WIDE_LOCAL_SEARCH[0]._replace(most_failures=40, dispatch_rounds=6),)
SOLVES_PER_TIE, MOST_SOLVES, SOLVES_WITH_SOPS = 900, 6000, 500
DISPATCH_IN_SOLVES = 30
# Operations and SOPs that a factor does not need are taken away at these multiples of a typical loss.
OPERATION_COST, SOP_COST = 10.0, 1000.0


class Climb:
    """Keeps the best state so far, and the factor that it holds in the growth's cases."""

    def __init__(self, growth: Growth, rng: Generator, control: Control) -> None:
        self.growth, self._rng, self._control = growth, rng, control
        self.rungs: list[Candidate] = []
        """Each state that was the best in its turn."""
        self.factor, self.evaluations = 0.0, 0
        self._has_sops = bool(growth.problem.rules["max_sops"])
        self._mode = WITH_SOPS if self._has_sops else WIDE_LOCAL_SEARCH

    def run(self, seeds: Candidate, effort: float = 1.0) -> None:
        """Climb from these radial states. There are no rungs if none was found that holds at any factor."""
        growth, control = self.growth, self._control
        seeds, every = growth.idle(seeds), every_state(growth)
        self._find_foothold(seeds, every, effort)
        if not self.rungs or not growth.problem.ties:
            return
        self.growth = growth = replace(growth, problem=scaled_to_its_loss(growth.at(self.factor)))
        self._climb_nearby()
        if every:
            self._offer(every, ties_count=True)
            return
        for done, aim in enumerate(GLOBAL_AIMS):
            part = control.part(done / len(GLOBAL_AIMS), (done + 1) / len(GLOBAL_AIMS))
            if not control.stopped and self._offer(
                self._search(self._aim(aim), self.rungs[-1], effort, part)
            ):
                self._climb_nearby()
        self._simplify()

    def _simplify(self) -> None:
        """Take away the operations and SOPs that the best factor does not need."""
        growth, factor = self.growth, self.factor * (1 - RESOLUTION)
        evaluator = Evaluator(sparing(growth).at(factor))
        simpler = join((self.rungs[-1], growth.idle(growth.problem.nearest_radial())))
        scores = evaluator.score(simpler, (self._mode[0]._replace(most_failures=60, dispatch_rounds=12),))
        if not scores["violation"][best := ranking(scores)[:1]].any():
            self.rungs.append(take(simpler, best))
        self.evaluations += evaluator.evaluations

    def _find_foothold(self, seeds: Candidate, every: Candidate | None, effort: float) -> None:
        today = self.growth.today
        if self._rise(seeds, today):
            return
        below = foothold_below(lambda factor: self._score(seeds, factor)["violation"].min(), today)
        if below is not None and self._rise(seeds, below):
            return
        for factor in dict.fromkeys((today, today / 2, today / 10)) if self.growth.problem.ties else ():
            quiet = replace(self._control, on_progress=None)
            if quiet.stopped or self._rise(every or self._search(factor, seeds, effort, quiet), factor):
                return

    def _climb_nearby(self) -> None:
        for aim in LOCAL_AIMS:
            while not self._control.stopped:
                before, moved = self.factor, take(self.rungs[-1], [0])
                self._score(moved, self._aim(aim), self._mode)
                if not self._offer(moved) and aim == LOCAL_AIMS[-1]:
                    self._offer(self._exchanges())
                if self.factor <= before * (1 + NOTABLE_GAIN):
                    break

    def _search(self, factor: float, seeds: Candidate, effort: float, control: Control) -> Candidate:
        """hTLBO-CO's best state at one factor."""
        problem, study = self.growth.at(factor), self.growth.problem.study
        solves = min(SOLVES_PER_TIE * problem.ties, MOST_SOLVES)
        solves = min(solves, SOLVES_WITH_SOPS + solves // 10) if self._has_sops else solves
        population = min(
            max(STARTS_TIMES_TIES // problem.ties // (4 if self._has_sops else 1), LEAST_POPULATION),
            MOST_POPULATION,
        )
        budget = Budget(
            study.population or population,
            study.iterations or MOST_ITERATIONS,
            evaluations=None if study.iterations else round(effort * solves),
        )
        evaluator, recipe = Evaluator(problem), Recipe(partial(default_space, mode=self._mode))
        report = control.on_progress
        control = replace(control, on_progress=report and (lambda share, _: report(share, None)))
        search = search_default(evaluator, budget, take(seeds, slice(None)), self._rng, control, recipe)
        self.evaluations += evaluator.evaluations
        return search.best.candidates

    def _exchanges(self) -> Candidate:
        """Moves are ranked by their loss, and so can miss one that only eases a limit. These are all."""
        problem, best = self.growth.problem, self.rungs[-1]
        work = (
            len(problem.grid.nodes) * len(self.growth.cases) * (DISPATCH_IN_SOLVES if self._has_sops else 1)
        )
        pairs = self._rng.permutation(_exchange_pairs(problem, best.closed[0]))[: int(MOST_WORK / work)]
        closes, opens = pairs[:, :1], pairs[:, 1:]
        moved = take(best, [0] * len(pairs))
        np.put_along_axis(moved.closed, closes, True, axis=1)
        np.put_along_axis(moved.closed, opens, False, axis=1)
        follows = moved.sops["edge"] == closes
        moved.sops["edge"] = np.where(follows, opens, moved.sops["edge"])
        return take(moved, ~follows.any(axis=1) | problem.scope.sites[opens[:, 0]])

    def _aim(self, beyond: float) -> float:
        return self.factor + beyond * max(self.factor, LEAST_FIRST_STEP)

    def _score(self, candidates: Candidate, factor: float, mode: Mode = DISPATCH) -> Array:
        evaluator = Evaluator(self.growth.at(factor))
        scores = evaluator.score(candidates, mode)
        self.evaluations += evaluator.evaluations
        return scores

    def _offer(self, candidates: Candidate, *, ties_count: bool = False) -> bool:
        """Whether one of them holds more than the best, or with `ties_count` as much."""
        if self.factor >= self.growth.most_factor:
            return False
        return self._rise(candidates, self.factor if ties_count else self._aim(RESOLUTION))

    def _rise(self, candidates: Candidate, factor: float) -> bool:
        """If any hold at this factor, take the one that holds most, and of equals the simplest."""
        scores: Array = np.empty(0)

        def any_holds(factor: float) -> bool:
            nonlocal candidates, scores
            trial = take(candidates, slice(None))
            found = self._score(trial, factor)
            if (holding := found["violation"] == 0).any():
                candidates, scores = take(trial, holding), found[holding]
            return bool(holding.any())

        if not len(candidates.closed) or not any_holds(factor):
            return False
        self.factor = highest(any_holds, factor, self.growth.most_factor, RESOLUTION)
        self.rungs.append(take(candidates, np.lexsort((scores["loss"], scores["ops"], scores["sops"]))[:1]))
        return True


def sparing(growth: Growth) -> Growth:
    """The growth whose searches take the fewest SOPs, then the fewest operations, then the least loss."""
    loss_mw = growth.problem.rules["loss_scale_mw"]
    return growth.with_rules({"op_cost_mw": OPERATION_COST * loss_mw, "sop_cost_mw": SOP_COST * loss_mw})


def every_state(growth: Growth) -> Candidate | None:
    """All radial states, where no SOP is allowed and they are few enough to try."""
    problem = growth.problem
    most = int(MOST_WORK / (len(problem.grid.nodes) * growth.periods))
    closed = None if problem.rules["max_sops"] else all_radial_states(problem, most)
    return None if closed is None else growth.idle(problem.as_given(len(closed))._replace(closed=closed))


def _exchange_pairs(problem: Problem, closed: Array) -> Array:
    """Each open switch with each closed one on the loop that it would make."""
    scope = problem.scope
    ends, tree = scope.group[problem.network.ends], np.flatnonzero(scope.movable & closed)
    forest = Forest(int(scope.group.max()) + 1, dict(zip(tree.tolist(), ends[tree].tolist(), strict=True)))
    ties = np.flatnonzero(scope.movable & ~closed).tolist()
    pairs = [(tie, edge) for tie in ties for edge in forest.path(*ends[tie].tolist()) or ()]
    return np.array(pairs, int).reshape(-1, 2)
