"""What a point of the unit cube means."""

from typing import Protocol

import numpy as np
from numpy.random import Generator

from hsop.model.arrays import NONE, Array
from hsop.model.candidates import Candidate, identities, take
from hsop.model.problem import Problem
from hsop.search.population import Population
from hsop.solver import SCORE, Evaluator, Mode, improves, radial_states

CACHE_BYTES = 100_000_000
# A refined plan is written back to keys in these bands, so that its offspring inherit it.
CLOSED_KEYS, OPEN_KEYS, SOP_KEYS = (0.0, 0.5), (0.5, 0.8), (0.8, 1.0)


class Space(Protocol):
    """An encoding of plans."""

    evaluator: Evaluator
    dimension: int

    def assess(self, points: Array, rng: Generator) -> Population:
        """Decode and score points. It may move them to where their plans ended up."""


def with_spares_attached(problem: Problem, candidates: Candidate) -> Candidate:
    """Radial plans from elsewhere, as searches hold them: dead parts with no load hang on the tree too."""
    keys = 1.0 * ~candidates.closed
    rows, slots = np.nonzero(candidates.sops["edge"] != NONE)
    keys[rows, candidates.sops["edge"][rows, slots]] = 2.0
    closed = radial_states(problem, keys[:, problem.scope.movable]).closed
    return take(candidates, slice(None))._replace(closed=closed)


class Memory:
    """Scores populations, but solves no candidate twice."""

    def __init__(self, evaluator: Evaluator, mode: Mode) -> None:
        self._evaluator, self._mode = evaluator, mode
        self._known: dict[bytes, tuple[Candidate, Array, int]] = {}
        self._bytes = 0

    def score(self, candidates: Candidate) -> Array:
        """As `Evaluator.score`. Set-points tell candidates apart only where they are not solved for."""
        if self._bytes > CACHE_BYTES:
            self._known, self._bytes = {}, 0
        keys = identities(candidates)
        if not self._mode[0].dispatches:
            keys = [
                key + sops.tobytes() + points.tobytes()
                for key, sops, points in zip(keys, *candidates[1:], strict=True)
            ]
        new = {key: row for row, key in enumerate(keys) if key not in self._known}
        solved = take(candidates, list(new.values()))
        solved_scores = self._evaluator.score(solved, self._mode)
        self._known.update((key, (solved, solved_scores, row)) for row, key in enumerate(new))
        self._bytes += sum(part.nbytes for part in solved) + sum(300 + len(key) for key in new)
        scores = np.zeros(len(keys), SCORE)
        for row, key in enumerate(keys):
            source, source_scores, at = self._known[key]
            scores[row] = source_scores[at]
            for part, known in zip(candidates, source, strict=True):
                part[row] = known[at]
        return scores


class KeySpace:
    """One key for each switch: the lowest keys close, and the highest of those left open take the SOPs."""

    def __init__(self, evaluator: Evaluator, mode: Mode) -> None:
        self.evaluator, self.problem = evaluator, evaluator.problem
        scope = self.problem.scope
        self.genes = np.flatnonzero(scope.movable | scope.sites)
        self.dimension = len(self.genes)
        self.memory = Memory(evaluator, mode)
        self._refines = improves(mode)

    def decode(self, points: Array) -> Candidate:
        """Always radial, with as many SOPs as are allowed."""
        problem, rules = self.problem, self.problem.rules
        candidates = radial_states(
            problem, points[:, : len(self.genes)][:, problem.scope.movable[self.genes]]
        )
        count = rules["max_sops"] - problem.installed
        if count:
            usable = problem.scope.sites[self.genes] & ~candidates.closed[:, self.genes]
            keys = np.where(usable, -points[:, : len(self.genes)], np.inf)
            chosen = np.argsort(keys, axis=1)[:, :count]
            new = candidates.sops[:, problem.installed : problem.installed + chosen.shape[1]]
            new["edge"] = np.where(np.take_along_axis(usable, chosen, axis=1), self.genes[chosen], NONE)
            new["rating"] = rules["new_sop_mva"]
        return candidates

    def encode(self, candidates: Candidate, rng: Generator) -> Array:
        """Points that decode to these switch states and sites."""
        band = (~candidates.closed).astype(np.int8)
        rows, slots = np.nonzero(candidates.sops["edge"] != NONE)
        band[rows, candidates.sops["edge"][rows, slots]] = 2
        low, high = np.array([CLOSED_KEYS, OPEN_KEYS, SOP_KEYS]).T
        band = band[:, self.genes]
        return low[band] + (high - low)[band] * rng.random(band.shape)

    def adopt(self, candidates: Candidate, rng: Generator) -> Population:
        """Score plans that come from elsewhere."""
        scores = self.memory.score(candidates)
        return Population(self.encode(candidates, rng), candidates, scores)

    def assess(self, points: Array, rng: Generator) -> Population:
        """Decode and score points."""
        candidates = self.decode(points)
        if self._refines:
            return self.adopt(candidates, rng)
        return Population(points, candidates, self.memory.score(candidates))
