"""Works the reliability indices out again, from the failure data and the published resupplies."""

from collections.abc import Iterator, Sequence

import numpy as np

from adapters.verification.checks.figures import compare
from adapters.verification.checks.horizon import doubt_about_positions
from adapters.verification.checks.resupply import FaultedGrid, Resupplied
from adapters.verification.checks.switching import listed
from adapters.verification.physics.isolation import Cleared, Protection
from adapters.verification.physics.wiring import Part
from schemas.feeder import Branch, Switch
from schemas.outages import OutageSettings
from schemas.reliability import Indices, LoadIndices, Resupply, SopSetting

SAME_SHARE = 1e-9
Outcomes = dict[int, tuple[Resupplied, set[int]]]
"""For each element, its resupply and the nodes that stay dark."""


def agree(what: str, own: float | None, theirs: float | None) -> Iterator[str]:
    """Two sums of the same terms differ by rounding only."""
    return compare(what, own, theirs, SAME_SHARE * (1 + abs(theirs or 0.0)), "")


def failure_data(part: Part, settings: OutageSettings) -> tuple[float | None, float]:
    """How often a branch or transformer fails, if that is known, and how long its repair takes."""
    assert not isinstance(part, Switch)
    rate, hours = settings.transformer_failures_per_year, settings.transformer_repair_h
    if isinstance(part, Branch):
        line = settings.line_failures_per_km_year, settings.line_repair_h
        cable = settings.cable_failures_per_km_year, settings.cable_repair_h
        unstated_is_cable = line[0] is None and cable[0] is not None
        per_km, hours = (
            cable if part.overhead is False or (part.overhead is None and unstated_is_cable) else line
        )
        rate = None if per_km is None or part.length_km is None else per_km * part.length_km
    return rate if part.failures_per_year is None else part.failures_per_year, part.repair_h or hours


def has_failure_data(grid: FaultedGrid) -> bool:
    """Whether any branch or transformer has a rate."""
    conductors = (part for part in grid.paths.wiring.parts if not isinstance(part, Switch))
    return any(failure_data(part, grid.audit.study.outages)[0] is not None for part in conductors)


def follow(
    grid: FaultedGrid, resupplies: Sequence[Resupply], most_ops: int | None, whose: str, *, crew: bool
) -> Outcomes:
    """Isolate every fault, and carry out the resupplies. Raises VerificationError for any that may not be."""
    audit, wiring = grid.audit, grid.paths.wiring
    protection = grid.protection if crew else Protection(grid.paths, audit.study, crew=False)
    stated, outcomes = {each.element: each for each in resupplies}, {}
    unknown = (stated.keys() - grid.ids(protection.elements)).union(
        *({*each.operated} - wiring.edge_of.keys() for each in resupplies)
    )
    audit.require(
        whose, [f"a resupply names {listed(unknown)}, which is not live or not there"] if unknown else ()
    )
    for element in protection.elements:
        fault, own = protection.clear(element), stated.get(wiring.parts[element].id)
        subject = f"the resupply of {wiring.parts[element].id} in {whose}"
        operated = frozenset(wiring.edges_named(own.operated if own else ()))
        case = Resupplied(fault, operated, own.sops if own else _as_they_stand(grid, fault))
        audit.require(subject, grid.check_operations(case, most_ops, crew=crew))
        outcomes[element] = case, grid.unserved(case, subject)
    return outcomes


def _as_they_stand(grid: FaultedGrid, fault: Cleared) -> list[SopSetting]:
    sops = grid.isolated(fault).sops if grid.standing.sops else ()
    return [SopSetting(**sop.model_dump(include=set(SopSetting.model_fields))) for sop in sops]


def solve_sample(grid: FaultedGrid, outcomes: Outcomes, most: int, whose: str) -> None:
    """The states of the resupplies that bring most load back, and a sample of the others, keep the limits."""
    audit = grid.audit
    cases = {
        (case.fault.opened, case.operated): (case, dark)
        for case, dark in outcomes.values()
        if case.operated or case.forming
    }
    ranked = sorted(cases.values(), key=lambda each: -grid.load_kw(each[0].fault.dark_nodes - each[1]))
    if len(ranked) > most:
        audit.admit(
            "Of the resupplies that reliability figures rest on, the largest and a sample were solved again. "
            "The others were checked for their switches and supply only."
        )
        drawn = np.random.default_rng(0).choice(
            np.arange(most // 2, len(ranked)), most - most // 2, replace=False
        )
        ranked = ranked[: most // 2] + [ranked[place] for place in drawn]
    for case, _ in ranked:
        subject = f"the resupply of {grid.paths.wiring.parts[case.fault.element].id} in {whose}"
        flows = grid.solve(case, subject)
        problems = (
            grid.check_no_worse(case, grid.beyond_standing(grid.breaches(flows)))
            if flows
            else ["it has no solution"]
        )
        audit.confirm_or_admit(subject, problems, doubt_about_positions(audit.grid, "Some resupplies"))


def remote_stage(
    grid: FaultedGrid, resupplies: Sequence[Resupply], most_ops: int | None, whose: str
) -> Outcomes:
    """What the control room does before the crew arrives. Empty if no switch is remote, or no crew comes."""
    has_remote = any(getattr(part, "remote", False) for part in grid.paths.wiring.parts)
    if has_remote and not grid.audit.study.scope.remote_only:
        return follow(grid, resupplies, most_ops, f"the remote stage of {whose}", crew=False)
    grid.audit.require(whose, ["it counts on a remote stage that there cannot be"] if resupplies else ())
    return {}


class Year:
    """Each load's interruptions in a year."""

    def __init__(self, grid: FaultedGrid, outcomes: Outcomes, remote: Outcomes) -> None:
        audit, wiring, injections = grid.audit, grid.paths.wiring, grid.audit.grid.injections
        self._grid, self._remote_protection = grid, remote and Protection(grid.paths, audit.study, crew=False)
        self._rows = [
            row
            for row in np.flatnonzero(injections.is_load & injections.in_service).tolist()
            if injections.nodes[row] in grid.paths.depth
        ]
        self._nodes, mean_kw = injections.nodes[self._rows], injections.stated_kva.real
        if profiles := audit.profiles:
            mean_kw = (profiles.hours @ profiles.values / profiles.hours.sum())[
                profiles.p_series
            ] * profiles.p_scale_kw
        self._mean_mw = mean_kw[self._rows].clip(min=0) / 1e3
        node_mw = np.bincount(self._nodes, self._mean_mw, len(wiring.buses))
        self._count, self._hours = np.zeros((2, len(wiring.buses)))
        self.ens_mwh: dict[int, float] = {}
        """By the element that fails."""
        for element, outcome in outcomes.items():
            rate, repair_h = failure_data(wiring.parts[element], audit.study.outages)
            nodes, waits_h = list(outcome[0].fault.tripped_nodes), self._waits_h(grid.protection, *outcome)
            if self._remote_protection:
                sooner_h = self._waits_h(self._remote_protection, *remote[element])
                waits_h = np.where(np.isinf(waits_h), np.inf, np.minimum(waits_h, sooner_h))
            hours = (rate or 0.0) * np.minimum(waits_h[nodes], repair_h)
            self._count[nodes] += rate or 0.0
            self._hours[nodes] += hours
            self.ens_mwh[element] = float(hours @ node_mw[nodes])

    def _waits_h(self, protection: Protection, case: Resupplied, dark: set[int]) -> np.ndarray:
        reclosed_h, resupplied_h = protection.hours(case.fault, case.operated)
        waits_h = np.full(len(self._count), reclosed_h)
        forming_h = self._grid.audit.study.outages.remote_switching_h if case.forming else 0.0
        waits_h[list(case.fault.dark_nodes)], waits_h[list(dark)] = max(resupplied_h, forming_h), np.inf
        return waits_h

    def loads(self) -> list[LoadIndices]:
        """A load that states no customers counts as one."""
        found = []
        for row, node, mean_mw in zip(self._rows, self._nodes, self._mean_mw, strict=True):
            load, count, hours = self._grid.audit.grid.feeder.loads[row], self._count[node], self._hours[node]
            found.append(
                LoadIndices(
                    load=load.id,
                    customers=int(load.p_kw > 0) if load.customers is None else load.customers,
                    failures_per_year=count,
                    hours_per_year=hours,
                    hours_per_failure=hours / count if count else None,
                    ens_mwh=hours * mean_mw,
                )
            )
        return found

    def indices(self) -> Indices:
        """Those of the whole grid."""
        loads = self.loads()
        customers, ens_mwh = sum(each.customers for each in loads), sum(each.ens_mwh for each in loads)
        if not customers:
            return Indices(ens_mwh=ens_mwh)
        saifi = sum(each.customers * each.failures_per_year for each in loads) / customers
        saidi_h = sum(each.customers * each.hours_per_year for each in loads) / customers
        return Indices(
            saifi=saifi, saidi_h=saidi_h, caidi_h=saidi_h / saifi if saifi else None, ens_mwh=ens_mwh
        )


def check_indices(own: Indices, theirs: Indices) -> Iterator[str]:
    """Each index agrees, or is empty in both."""
    for name in Indices.model_fields:
        yield from agree(name, getattr(own, name), getattr(theirs, name))
