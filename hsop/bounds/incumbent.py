"""The best plan known for each part of the grid, by exact power flow."""

import math
from dataclasses import replace
from functools import cache

import numpy as np

from hsop.bounds.cases import Allowed
from hsop.bounds.layout import Part, State
from hsop.model.arrays import NONE, Array
from hsop.model.candidates import Candidate, identities, take, terminal_injections
from hsop.model.problem import Problem
from hsop.solver import (
    EXACT_DISPATCH,
    EXACT_POWER_FLOW,
    LOCAL_SEARCH,
    Evaluator,
    PowerFlow,
    leave_spares_dead,
    limit_excesses,
    radial_states,
)
from schemas.study import NO_LIMIT_PU

# A smaller gain than this share of the loss is rounding.
LEAST_GAIN = 1e-8
# About this many power flows take as long as one relaxation. The second figure limits their memory.
MOST_STATES_TRIED, MOST_EDGES_TRIED = 3000, 4e6
# A state that scores less of a violation may still be within the tolerance of a published plan.
NEAR_MISS = 1e-3


class Incumbent:
    """Parts are independent, so the best plan is put together from each part's best."""

    def __init__(self, problem: Problem, parts: list[Part], start: Candidate) -> None:
        self._problem, self._parts, self._grid = problem, parts, problem.search_grid
        self._evaluator, self._power_flow = Evaluator(problem), PowerFlow(problem)
        self._evaluator_of = cache(self._with_limits_of)
        self._best, self._tried = take(start, [0]), set[bytes]()
        losses_mw = self._solve(self._best)
        self.losses_mw = np.full(len(parts), math.inf) if losses_mw is None else losses_mw
        """For each part. Infinite if it breaks a limit."""
        self.found: list[Candidate] = []
        """Each plan within the limits that has been the best, after the start."""
        self._is_exact = [not self._has_spare_shunts(part) for part in parts]

    def try_all(self, part: int, allowed: Allowed) -> float | None:
        """The least loss in a case that has few states and no SOP. None if power flows cannot settle it."""
        problem, own = self._problem, self._parts[part]
        most = MOST_STATES_TRIED * len(own.edges) / len(problem.grid.edges)
        count = math.prod(map(len, allowed))
        if (
            count > min(math.ceil(most), MOST_EDGES_TRIED / len(problem.grid.edges))
            or not self._is_exact[part]
        ):
            return None
        options = [[chain.states[at] for at in each] for chain, each in zip(own.chains, allowed, strict=True)]
        if any(state.sop_mva for states in options for state in states):
            return None
        candidates = self._radial_among(part, options)
        scores = self._evaluator_of(part).score(candidates, EXACT_POWER_FLOW)
        if not scores["converged"].all():
            return None
        near = np.flatnonzero(scores["violation"] < NEAR_MISS)
        for row in near[np.argsort(scores["loss"][near])].tolist():
            if (losses_mw := self._offer(take(candidates, [row]))) is None:
                return None
            if losses_mw[part] < math.inf:
                return float(losses_mw[part])
        return math.inf

    def try_near(self, part: int, allowed: Allowed, weights: list[Array]) -> None:
        """Round a mix of states to a plan, and improve that by local search."""
        chains = zip(self._parts[part].chains, allowed, weights, strict=True)
        mixes = [{chain.states[at]: w for at, w in zip(*each, strict=True)} for chain, *each in chains]
        candidate = self._rounded(part, mixes)
        [identity] = identities(candidate)
        if identity not in self._tried:
            self._tried.add(identity)
            self._evaluator.score(candidate, LOCAL_SEARCH)
            self._offer(candidate)

    def _keys(self, part: int) -> Array:
        """Keys for `radial_states` that close all of one part, and keep the others as they are."""
        keys = 1.0 - self._best.closed[0]
        keys[self._parts[part].edges] = 0.0
        return keys

    def _radial_among(self, part: int, options: list[list[State]]) -> Candidate:
        problem, edges = self._problem, self._parts[part].edges
        opened = np.zeros((1, 0), int)
        for states in options:
            choices = np.unique([state.open_edge for state in states])
            opened = np.column_stack((np.repeat(opened, len(choices), axis=0), np.tile(choices, len(opened))))
        # A chain with no open edge names the column that is added last.
        keys = np.tile(np.append(self._keys(part), 0.0), (len(opened), 1))
        np.put_along_axis(keys, opened, 1.0, axis=1)
        candidates = radial_states(problem, keys[:, :-1][:, problem.scope.movable])
        candidates.set_points[:] = self._best.set_points
        switches = edges[problem.scope.movable[edges]]
        return take(candidates, (candidates.closed[:, switches] == (keys[:, switches] == 0)).all(axis=1))

    def _rounded(self, part: int, mixes: list[dict[State, float]]) -> Candidate:
        problem, keys, new_sops = self._problem, self._keys(part), []
        for weights in mixes:
            if opened := [state for state in weights if state.open_edge != NONE]:
                keys[max(opened, key=weights.__getitem__).open_edge] = sum(weights[each] for each in opened)
            if built := [state for state in weights if state.new_sops]:
                new_sops.append((sum(weights[each] for each in built), max(built, key=weights.__getitem__)))
        chosen = [state for _, state in sorted(new_sops, reverse=True)[: self._parts[part].most_new_sops]]
        keys[[state.open_edge for state in chosen]] = 2.0
        candidate = radial_states(problem, keys[None, problem.scope.movable])
        placed = (state for state in chosen if not candidate.closed[0, state.open_edge])
        for slot, state in enumerate(placed, problem.installed):
            candidate.sops[0, slot] = (state.open_edge, state.sop_mva, state.at_to_end, False)
        return candidate

    def _offer(self, candidate: Candidate) -> Array | None:
        """Adopt the parts in which a plan is better. Gives its own losses."""
        losses_mw = self._solve(candidate)
        if losses_mw is None or not (gains := losses_mw < self.losses_mw * (1 - LEAST_GAIN)).any():
            return losses_mw
        for part in np.flatnonzero(~gains):
            edges = self._parts[part].edges
            candidate.closed[0, edges] = self._best.closed[0, edges]
        self._best, self.losses_mw = candidate, np.where(gains, losses_mw, self.losses_mw)
        if np.isfinite(self.losses_mw).all():
            self.found.append(take(candidate, [0]))
        return losses_mw

    def _solve(self, candidate: Candidate) -> Array | None:
        """Each part's loss, once the plan has been dispatched in place. None unless it supplies all."""
        problem, scope = self._problem, self._problem.scope
        score = self._evaluator.score(candidate, EXACT_DISPATCH)[0]
        solution = self._power_flow.solve(leave_spares_dead(self._evaluator, candidate))
        needs_supply = np.flatnonzero(scope.infeeds.reachable & ~scope.spare)
        if solution is None or np.isnan(solution.voltage[needs_supply]).any():
            return None
        excesses = limit_excesses(self._grid, solution.envelope)
        beyond_band, broken = excesses["undervoltage"] + excesses["overvoltage"], excesses["overload"]
        power = np.nan_to_num(solution.end_voltages) * solution.end_currents.conj()
        lost_mw = (power[:, 0] - power[:, 1]).real
        injected = terminal_injections(candidate.set_points[0, 0], problem.study.loss_share)
        for slot in np.flatnonzero(candidate.sops["edge"][0] != NONE):
            site = candidate.sops["edge"][0, slot]
            lost_mw[site] -= injected[slot].real.sum()
            broken[site] += beyond_band[problem.rules["nodes"] + slot]
        broken += score["ops"] > problem.rules["max_ops"]
        return np.array(
            [
                math.inf
                if beyond_band[part.nodes].any() or broken[part.edges].any()
                else lost_mw[part.edges].sum()
                for part in self._parts
            ]
        )

    def _with_limits_of(self, part: int) -> Evaluator:
        problem, own = self._problem, self._parts[part]
        nodes = np.setdiff1d(np.arange(problem.rules["nodes"]), own.nodes).tolist()
        edges = np.setdiff1d(np.arange(len(problem.grid.edges)), own.edges).tolist()
        exempt_nodes = {**problem.exempt_nodes, **dict.fromkeys(nodes, (0.0, NO_LIMIT_PU))}
        exempt_edges = {**problem.exempt_edges, **dict.fromkeys(edges, math.inf)}
        return Evaluator(replace(problem, exempt_nodes=exempt_nodes, exempt_edges=exempt_edges))

    def _has_spare_shunts(self, part: Part) -> bool:
        """The solver leaves spare parts dead. With charging, a plan that makes them live has another loss."""
        grid, spare = self._grid, self._grid.nodes["spare"]
        at_spares = spare[self._problem.network.ends[part.edges]].any(axis=1)
        shunts = grid.nodes["shunt"][part.nodes][spare[part.nodes]]
        return bool(
            shunts.any() or (grid.edges["charged"] | grid.edges["tapped"])[part.edges[at_spares]].any()
        )
