"""The steps from an isolated fault to its resupply."""

from collections.abc import Iterator

import numpy as np

from hsop.model.fault_level import has_fault_data
from hsop.solver import Figures, Found, Isolated, Resupplier
from hsop.switching import order_steps
from schemas.switching import Action, Step


class ResupplySheets:
    """Writes the sheets of one grid's faults."""

    def __init__(self, resupplier: Resupplier) -> None:
        self._resupplier, problem = resupplier, resupplier.problem
        self._network, self._settings = problem.network, problem.study.switching
        self._rated = problem.grid.edges["to_per_limit"].any()
        buses = problem.grid.nodes[: len(self._network.bus_nodes)]
        margin = self._settings.voltage_margin_pu
        self._safe_band_pu = buses["vmin"].max() - margin, buses["vmax"].min() + margin
        self._is_plain = not (resupplier.has_sops or problem.has_controls or has_fault_data(self._network))

    def steps(self, fault: Isolated, found: Found) -> tuple[Step, ...]:
        """SOPs form their grids last, when the sections that they feed have been parted from the rest."""
        steps = self._steps_in_the_dark(fault, found) if self._is_plain else None
        if steps is None:
            start, goal = self._resupplier.isolated(fault), self._resupplier.resupplied(fault, found)
            differs = any((one != other).any() for one, other in zip(start, goal, strict=True))
            steps = order_steps(self._resupplier.problem, start, goal) if differs else ()
        return (*steps, *self._forming_steps(fault, found))

    def _steps_in_the_dark(self, fault: Isolated, found: Found) -> tuple[Step, ...] | None:
        """Most resupplies only open dead switches and then close ties, which needs no search for an order.

        None if live load has to move, or if a step comes near the short-time limits.
        """
        if not found.operated:
            return ()
        edges, closed = np.array(found.operated), self._resupplier.state.closed[0]
        dark_ends = np.isin(self._network.ends[edges], fault.dark_nodes).sum(axis=1)
        if (closed[edges] & (dark_ends < 2)).any():
            return None
        order, steps = edges[np.lexsort((dark_ends, ~closed[edges]))].tolist(), []
        for count, edge in enumerate(order, 1):
            solved = self._resupplier.figures(fault, found, order[:count])
            if solved is None or not self._is_surely_safe(solved[0]):
                return None
            step = self._step("open" if closed[edge] else "close", edge, solved[0])
            steps.append(step.model_copy(update={"switch_current_a": solved[1]}))
        return tuple(steps)

    def _is_surely_safe(self, figures: Figures) -> bool:
        lowest, highest = self._safe_band_pu
        in_band = figures.within_limits or lowest <= figures.vmin_pu <= figures.vmax_pu <= highest
        return in_band and 100 * figures.loading <= self._settings.max_loading_percent

    def _forming_steps(self, fault: Isolated, found: Found) -> Iterator[Step]:
        operated = list(found.operated)
        for formed in found.formed:
            operated.append(formed.feed)
            solved = self._resupplier.figures(fault, found, operated)
            assert solved is not None, "the search has solved a state with all of these islands"
            at_from, at_to = formed.injections_mva.tolist()
            bus = self._network.buses[self._network.ends[formed.site, formed.side]]
            details = {
                "p_from_mw": at_from.real,
                "q_from_mvar": at_from.imag,
                "p_to_mw": at_to.real,
                "q_to_mvar": at_to.imag,
                "note": f"forms a grid at 1 pu toward bus {bus.name or bus.id}",
            }
            yield self._step("start_sop", formed.site, solved[0]).model_copy(update=details)

    def _step(self, action: Action, edge: int, figures: Figures) -> Step:
        part = self._network.parts[edge]
        return Step(
            action=action,
            switch=part.id,
            name=part.name,
            vmin_pu=figures.vmin_pu,
            max_loading_percent=100 * figures.loading if self._rated else None,
            loss_kw=figures.loss_kw,
            may_stop=figures.within_limits,
        )
