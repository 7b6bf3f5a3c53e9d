"""The paper's encoding (its section 4): binary switches and sites, and set-points that are searched for."""

import numpy as np
from numpy.random import Generator

from hsop.model.arrays import NONE, Array
from hsop.model.candidates import Candidate, terminal_injections
from hsop.model.problem import Problem
from hsop.search.population import Population
from hsop.solver import POWER_FLOW, UNSOLVED, Evaluator, radial_states

MOST_SITE_PROBABILITY = 0.2
# In units of the problem's typical loss, so that a bus 0.01 per unit outside its band costs as much.
PENALTY_WEIGHT = 1e4
# All solved plans that break a limit get this violation, which leaves their order to the penalty.
BREAKS_A_LIMIT = 1e-3


class SetPointGenes:
    """Three genes for each place where an SOP may stand: its active power, and each terminal's reactive."""

    def __init__(self, problem: Problem) -> None:
        places = problem.scope.sites & (problem.sop_slots > problem.installed)
        places[problem.as_given().sops["edge"][0, : problem.installed]] = True
        self._place, self._loss_share = np.cumsum(places) - 1, problem.study.loss_share
        self.count = 3 * int(places.sum())

    def decode(self, genes: Array, candidates: Candidate) -> None:
        """Set the candidates' set-points, scaled down until both terminals are within the rating."""
        rows, slots, columns = self._locate(candidates)
        shares = 2 * genes[rows[:, None], columns] - 1
        overload = np.abs(terminal_injections(shares, self._loss_share)).max(axis=1, initial=1.0)
        set_points = shares * (candidates.sops["rating"][rows, slots] / overload)[:, None]
        candidates.set_points[rows, :, slots] = set_points[:, None]

    def encode(self, candidates: Candidate) -> Array:
        """Genes that decode to these set-points, and to no power wherever no SOP stands."""
        rows, slots, columns = self._locate(candidates)
        shares = candidates.set_points[rows, 0, slots] / candidates.sops["rating"][rows, slots, None]
        genes = np.full((len(candidates.closed), self.count), 0.5)
        genes[rows[:, None], columns] = (shares + 1) / 2
        return genes

    def _locate(self, candidates: Candidate) -> tuple[Array, Array, Array]:
        rows, slots = np.nonzero(candidates.sops["edge"] != NONE)
        return rows, slots, 3 * self._place[candidates.sops["edge"][rows, slots], None] + np.arange(3)


class PaperSpace:
    """A bit is a gene rounded, so that the algorithms' continuous steps can move it."""

    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator, problem = evaluator, evaluator.problem
        self._new_sops = problem.sop_slots - problem.installed
        self._sites = np.flatnonzero(problem.scope.sites & (self._new_sops > 0))
        self._started = False
        self._set_points = SetPointGenes(problem)
        resistance = problem.grid.edges["impedance"].real[problem.scope.movable]
        self._resistance_rank = np.argsort(np.argsort(resistance, kind="stable")) / max(len(resistance), 1)
        # The paper's SOPs have no conductor. A physical one needs a bit for the end that it stands at.
        end_bits = len(self._sites) * bool(problem.rules["keeps_conductor"])
        self._borders = np.cumsum([len(resistance), len(self._sites), end_bits])
        self.dimension = int(self._borders[-1]) + self._set_points.count

    def decode(self, points: Array) -> Candidate:
        """The least resistive of the spanning trees that keep most closed switches, with its SOPs."""
        switches, sites, ends, set_points = np.split(points, self._borders, axis=1)
        candidates = radial_states(self.evaluator.problem, (switches < 0.5) + self._resistance_rank)
        self._place_sops(candidates, sites, ends)
        self._set_points.decode(set_points, candidates)
        return candidates

    def assess(self, points: Array, rng: Generator) -> Population:
        """Decode and solve points, and add the penalties to their cost."""
        if not self._started:
            self._started, points = True, self._with_first_odds(points)
        candidates = self.decode(points)
        scores = self.evaluator.score(candidates, POWER_FLOW)
        scale_mw, solved = self.evaluator.problem.rules["loss_scale_mw"], scores["violation"] < UNSOLVED
        scores["cost"] += PENALTY_WEIGHT * scale_mw * scores["squared_violation"]
        scores["violation"][solved & (scores["violation"] > 0)] = BREAKS_A_LIMIT
        return Population(points, candidates, scores)

    def _with_first_odds(self, points: Array) -> Array:
        """Section 4.2: the first population has about as many site bits set as there may be SOPs."""
        probability = min(MOST_SITE_PROBABILITY, self._new_sops / max(len(self._sites), 1))
        points, sites = points.copy(), slice(*self._borders[:2])
        points[:, sites] = np.interp(points[:, sites], (0, 1 - probability, 1), (0, 0.5, 1))
        return points

    def _place_sops(self, candidates: Candidate, sites: Array, ends: Array) -> None:
        """On open switches only. Where more are asked for than allowed, the highest genes win."""
        problem = self.evaluator.problem
        wanted = (sites > 0.5) & ~candidates.closed[:, self._sites]
        chosen = np.argsort(-sites * wanted, axis=1, kind="stable")[:, : self._new_sops]
        new = candidates.sops[:, problem.installed :]
        new["edge"] = np.where(np.take_along_axis(wanted, chosen, axis=1), self._sites[chosen], NONE)
        new["rating"] = problem.rules["new_sop_mva"]
        if ends.size:
            new["at_to_end"] = np.take_along_axis(ends, chosen, axis=1) > 0.5
