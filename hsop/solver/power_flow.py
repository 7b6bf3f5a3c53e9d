"""Single states, solved exactly."""

from dataclasses import dataclass, replace

import numpy as np

from hsop.model.arrays import NONE, Array
from hsop.model.candidates import Candidate, take
from hsop.model.controls import has_positions
from hsop.model.problem import Problem
from hsop.solver.envelope import Envelope
from hsop.solver.evaluator import Evaluator
from hsop.solver.kernels.entries import find_end_currents
from hsop.solver.kernels.periods import SETTLED
from hsop.solver.memory import own_grid
from hsop.solver.modes import EXACT_DISPATCH, EXACT_POWER_FLOW, POWER_FLOW


@dataclass(frozen=True)
class Solution:
    """One power flow in actual per unit, by the network's own nodes and edges."""

    score: np.void
    voltage: Array
    """For each node; NaN without supply."""
    end_voltages: Array
    """For each edge at its two ends; NaN unless it is live and conducts."""
    end_currents: Array
    """For each edge, into its `from` end and out of its `to` end."""
    loading: Array
    """For each edge its current over its limit; zero where it has none."""
    loops: int
    sops: Array
    controls: Array
    """For each of the grid's controls, where it has settled."""
    shunt_mw: float
    """What shunts take, which counts as load."""

    @property
    def envelope(self) -> Envelope:
        """Its voltages and loadings, as the extremes of a single period."""
        size = np.abs(self.voltage)
        return Envelope(np.where(size > 0, size, np.inf), np.nan_to_num(size), self.loading, self.sops)


class PowerFlow:
    """Solves single states of a problem with one period, exactly as they are set."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._evaluator = Evaluator(problem.with_rules({"has_spares": False}))

    def solve(self, candidate: Candidate) -> Solution | None:
        """None if the power flow of this population of one has no solution."""
        score, work = self._evaluator.score(candidate, EXACT_POWER_FLOW)[0], self._evaluator.last_work
        if not score["converged"]:
            return None
        grid, flow, size = self.problem.grid, work.flow, work.flow.size[0]
        count, sources = size["positions"], self.problem.rules["sources"]
        by_position = flow.voltage[:count] * flow.links["turns"][:count]
        voltage = np.full(len(grid.nodes), np.nan, complex)
        voltage[flow.links["node"][:count]] = by_position
        link_currents = np.zeros((len(flow.links), 2), complex)
        find_end_currents(own_grid(grid, work), work, link_currents)
        live = slice(sources, count + size["chords"])
        links = flow.links[live]
        ends = np.column_stack((links["parent"], links["child"]))
        end_voltages, currents = (
            np.full((len(grid.edges), 2), np.nan, complex),
            np.zeros((len(grid.edges), 2), complex),
        )
        end_voltages[links["edge"]] = by_position[np.where(links["forward"][:, None], ends, ends[:, ::-1])]
        currents[links["edge"]] = link_currents[live]
        loading = np.maximum(
            abs(currents[:, 0]) * grid.edges["from_per_limit"],
            abs(currents[:, 1]) * grid.edges["to_per_limit"],
        )
        settings, controls = work.controls.settings, np.zeros(len(grid.controls), SETTLED)
        controls["setting"] = np.where(settings["at"] != NONE, settings["value"], np.nan)
        controls["hunts"] = settings["hunts"]
        shunt_mw = float(np.nansum(work.controls.nodes["load_conductance"] * np.abs(voltage) ** 2))
        loops, sops = int(size["chords"]), candidate.sops[0].copy()
        return Solution(score, voltage, end_voltages, currents, loading, loops, sops, controls, shunt_mw)


def holding_positions(problem: Problem, start: Candidate) -> Problem:
    """Hold taps and banks where they settle in one state. Generators and loads still respond."""
    controls = problem.grid.controls.copy()
    held = has_positions(controls)
    if not held.any():
        return problem
    if solution := PowerFlow(problem).solve(start):
        settings = solution.controls["setting"]
        controls["start"] = np.where(held & ~np.isnan(settings), settings, controls["start"])
    controls["direction"][held], controls["steps"] = 0.0, False
    return replace(problem, grid=problem.grid._replace(controls=controls))


def leave_spares_dead(evaluator: Evaluator, candidate: Candidate) -> Candidate:
    """Undo the closings of a population of one that only make dead, unloaded parts live."""
    candidate = take(candidate, [0])
    if evaluator.problem.rules["has_spares"]:
        evaluator.score(candidate, EXACT_POWER_FLOW)
        flow = evaluator.last_work.flow
        links = flow.links[: flow.size[0]["positions"]]
        idle = links["edge"][links["idle"]]
        candidate.closed[0, idle] = evaluator.problem.grid.edges["given_closed"][idle]
    return candidate


def scaled_to_its_loss(problem: Problem) -> Problem:
    """The problem with its tolerances set by the loss of the nearest radial state."""
    score = Evaluator(problem).score(problem.nearest_radial(), POWER_FLOW)[0]
    return problem.with_loss_scale(0.5 * score["loss"])


def as_carried_out(problem: Problem, candidate: Candidate) -> Candidate:
    """A population of one, dispatched exactly, as it would be carried out."""
    evaluator = Evaluator(problem)
    evaluator.score(candidate, EXACT_DISPATCH)
    return leave_spares_dead(evaluator, candidate)
