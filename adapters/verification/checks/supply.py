"""What each step of a sheet does to supply and to loops. That takes no power flow, so all are checked."""

from collections.abc import Collection, Iterator
from functools import cached_property

import numpy as np

from adapters.verification.audit import Audit
from adapters.verification.checks.figures import POWER_KW, compare
from adapters.verification.checks.sheet import Sheet
from adapters.verification.checks.short_time import Danger
from adapters.verification.checks.switching import listed
from adapters.verification.physics.connections import Connections
from adapters.verification.physics.wiring import Array
from schemas.switching import Step


class Supply:
    """Follows one sheet."""

    def __init__(self, audit: Audit, sheet: Sheet) -> None:
        self._audit, self._wiring, self._period = audit, audit.grid.wiring, sheet.start.period
        wiring, self._settings = self._wiring, audit.study.switching
        named = [*(step.switch for step in sheet.steps), *(sop.site for sop in sheet.start.sops)]
        watched = {*wiring.edges_named(named), *audit.rules.never_parallel}
        start, goal = wiring.conducting(sheet.start.open), wiring.conducting(sheet.goal.open)
        self._whole = Connections(wiring, start, watched)
        # Where a level is cut off above and fed from below, the two ways to count loops differ.
        views = [self._whole]
        if audit.grid.equipment.is_transformer.any():
            views.append(Connections(wiring, start, watched, by_level=True))
        self._lasting_loops = {view: view.loops_with(goal) for view in views}
        self._never_parallel = [e for e in audit.rules.never_parallel if not self._whole.is_on_loop(e)]
        self._gave_supply = False

    def carry_out(self, step: Step) -> list[Danger]:
        """Move on by one step, and say which of the study's rules on loops it breaks."""
        whole, edge, dangers = self._whole, self._wiring.edge_of[step.switch], []
        if step.action == "close" and whole.is_fed_at_both_ends(edge) and not self._settings.close_loops:
            dangers.append(Danger("it closes a loop, which the study forbids"))
        views = self._lasting_loops if step.action in ("open", "close") else ()
        self._gave_supply = sum(view.toggle(edge) for view in views) > 0
        for barred in filter(whole.is_on_loop, self._never_parallel if whole.loops else ()):
            words = f"it puts {self._wiring.parts[barred].id} on a loop"
            dangers.append(Danger(words, certain=whole.is_fed_at_both_ends(barred)))
        return dangers

    def check(self, step: Step, running_sops: Collection[str]) -> Iterator[str]:
        """What the step that was just carried out says of itself."""
        whole, wiring, rules = self._whole, self._wiring, self._audit.rules
        if self._gave_supply and rules.has_dead_work:
            yield from rules.check_earths(whole.supplied)
        if stranded := [site for site in running_sops if not whole.is_fed_at_both_ends(wiring.edge_of[site])]:
            yield f"the SOP at {listed(stranded)} runs with a terminal without supply"
        nodes = [node for node in whole.nodes_of(whole.lost) if node < len(wiring.node_of)]
        buses, load_kw = (
            [wiring.buses[node].id for node in nodes],
            self._load_kw[nodes].sum() if nodes else 0.0,
        )
        if sorted(buses) != sorted(step.interrupted_buses):
            yield f"it is wrong about the supply of bus {listed(set(buses) ^ set(step.interrupted_buses))}"
        yield from compare("the interrupted load", step.interrupted_kw, load_kw, POWER_KW, "kW")
        if all(step.loop_closed != (view.loops > lasting) for view, lasting in self._lasting_loops.items()):
            yield f"it says that it leaves {'a' if step.loop_closed else 'no'} loop closed"
        if step.may_stop and (step.loop_closed or buses or step.vmin_pu is None):
            yield "it says that the crew may stop, with a loop closed, supply interrupted or no solution"

    @cached_property
    def _load_kw(self) -> Array:
        """At each node. Generation there does not lessen it."""
        grid = self._audit.grid
        load_kw = grid.nominal_kva([self._period])[:, 0].real.clip(min=0) * grid.injections.is_load
        return np.bincount(grid.injections.nodes, load_kw, len(self._wiring.buses))
