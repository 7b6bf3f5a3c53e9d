"""The limits that hold between two steps."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hsop.model.grid import terminal_points
from hsop.model.problem import LOADING_SLACK, VOLTAGE_SLACK_PU, Problem
from hsop.solver import Solution

# No switch carries this in service. It shows a loop with no impedance between unequal voltages.
SHORT_CIRCUIT_A = 20_000.0


class StepViolation(NamedTuple):
    """How far a limit is broken, in per unit, and in words."""

    excess: float = 0.0
    words: str | None = None


def worst_of(*violations: StepViolation) -> StepViolation:
    """The largest of them, and of equals the first."""
    return max(violations, key=lambda violation: violation.excess)


NO_SOLUTION = StepViolation(1e3, "the power flow has no solution")


class ShortTimeLimits:
    """The study's limits, eased for each bus and conductor that breaks them before or after all steps."""

    def __init__(self, problem: Problem, first_and_last: Iterable[Solution]) -> None:
        self._network, self._settings, self._grid = problem.network, problem.study.switching, problem.grid
        nodes, margin = problem.grid.nodes, self._settings.voltage_margin_pu
        self._floor, self._ceiling = nodes["vmin"] - margin, nodes["vmax"] + margin
        self._loading = np.full(len(problem.grid.edges), self._settings.max_loading_percent / 100)
        self._terminal_bands: dict[int, tuple[float, float]] = {}
        for solution in first_and_last:
            size, loading = np.abs(solution.voltage), solution.loading
            self._floor = np.where(size < self._floor, size - VOLTAGE_SLACK_PU, self._floor)
            self._ceiling = np.where(size > self._ceiling, size + VOLTAGE_SLACK_PU, self._ceiling)
            self._loading = np.where(loading > self._loading, loading + LOADING_SLACK, self._loading)
            for node, bus, site in terminal_points(problem.grid, solution.sops):
                floor, ceiling = self._terminal_band(bus, site)
                self._terminal_bands[site] = (
                    size[node] - VOLTAGE_SLACK_PU if size[node] < floor else floor,
                    size[node] + VOLTAGE_SLACK_PU if size[node] > ceiling else ceiling,
                )

    def _terminal_band(self, bus: int, site: int) -> tuple[float, float]:
        """An SOP's terminal on its conductor has the limits of the bus at which it stands."""
        node, margin = self._grid.nodes[bus], self._settings.voltage_margin_pu
        return self._terminal_bands.get(site, (node["vmin"] - margin, node["vmax"] + margin))

    def of_state(self, solution: Solution) -> StepViolation:
        """The worst violation of a limit on voltage or current."""
        size, floor, ceiling = np.abs(solution.voltage), self._floor, self._ceiling
        terminals = {each.node: each for each in terminal_points(self._grid, solution.sops)}
        if terminals:
            floor, ceiling = floor.copy(), ceiling.copy()
            for node, bus, site in terminals.values():
                floor[node], ceiling[node] = self._terminal_band(bus, site)
        strays = np.fmax(np.maximum(floor - size, size - ceiling), 0.0)
        overloads = solution.loading - self._loading
        node = int(strays.argmax())
        if overloads.max(initial=0.0) > strays[node]:
            edge = int(overloads.argmax())
            part, percent = self._network.parts[edge], 100 * solution.loading[edge]
            words = f"{part.name or part.id} carries {percent:.0f} %, above {100 * self._loading[edge]:.0f} %"
            return StepViolation(overloads[edge], words)
        if strays[node] == 0:
            return StepViolation()
        named = self._network.parts[terminals[node].site] if node in terminals else self._network.buses[node]
        point = f"{'the terminal of the SOP at' if node in terminals else 'bus'} {named.name or named.id}"
        limit = f"below {floor[node]:.3f}" if size[node] < floor[node] else f"above {ceiling[node]:.3f}"
        return StepViolation(strays[node], f"{point} is at {size[node]:.3f} pu, {limit}")

    def of_closing(self, angle_degree: float) -> StepViolation:
        """What forbids a switch to close a loop, as far as is known before it does."""
        settings = self._settings
        if not settings.close_loops:
            return StepViolation(1.0, "the study allows no closed loop")
        if angle_degree > settings.max_angle_degree:
            words = (
                f"the angle across the switch is {angle_degree:.1f}°, above {settings.max_angle_degree:g}°"
            )
            return StepViolation(1.0, words)
        return StepViolation()

    def of_loop_current(self, edge: int, current_a: float) -> StepViolation:
        """Whether this switch may make or break so much current in a loop."""
        limit_a, part = self._settings.max_switch_current_a or SHORT_CIRCUIT_A, self._network.parts[edge]
        if not current_a > limit_a:
            return StepViolation()
        if current_a > SHORT_CIRCUIT_A:
            return StepViolation(1.0, "the loop is a short circuit")
        words = f"{part.name or part.id} switches {current_a:.0f} A, above {limit_a:g} A"
        return StepViolation(current_a / limit_a - 1, words)
