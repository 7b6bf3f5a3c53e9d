"""How plans fare after faults, for the studies that choose between plans."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from hsop.control import Control
from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, identities, take
from hsop.model.reliability_data import has_failure_data
from hsop.studies.conditions import Snapshot
from hsop.studies.resupply import FaultConditions
from schemas.findings import Finding
from schemas.reliability import Indices, Reliability


class ReliabilityFigures(NamedTuple):
    """One entry for each candidate. Both are infinite for one that has no solution."""

    ens_mwh: Array
    """Zero without failure data."""
    unserved_kw: Array


class ReliabilityJudge:
    """Searches every fault of a state with `outages.resupply_ops` operations, once for each state."""

    def __init__(self, conditions: Snapshot) -> None:
        self._planned_for = conditions
        self._known: dict[bytes, Reliability | None] = {}

    @cached_property
    def has_failure_data(self) -> bool:
        """Without it there is the unserved load, but no index."""
        problem = self._planned_for.problem
        return has_failure_data(problem.network, problem.study.outages)

    @cached_property
    def _conditions(self) -> FaultConditions:
        return FaultConditions.of(self._planned_for)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """What the failure data lacks."""
        return self._conditions.data.findings

    def of(self, candidate: Candidate) -> Reliability | None:
        """For a population of one, whose SOPs are dispatched anew. None if it has no solution."""
        (identity,) = identities(candidate)
        if identity not in self._known:
            self._known[identity] = self._judge(candidate)
        return self._known[identity]

    def figures(self, population: Candidate) -> ReliabilityFigures:
        """The same figures as `of` gives, so that a search ranks plans by what is published of them."""
        judged = [self.of(take(population, [row])) for row in range(len(population.closed))]
        rows = [(each.ens_mwh or 0.0, each.unserved_kw) if each else (np.inf, np.inf) for each in judged]
        return ReliabilityFigures(*np.reshape(rows, (-1, 2)).T)

    def _judge(self, candidate: Candidate) -> Reliability | None:
        grid = self._conditions.standing(candidate)
        if grid is None:
            return None
        max_ops, control, indices = grid.problem.study.outages.resupply_ops, Control(), Indices()
        cases = grid.stage.search(grid.stage.isolator.elements, max_ops, control)
        resupplies = list(grid.resupplies(cases, remote_stage=False))
        if self.has_failure_data:
            year = grid.year(cases, max_ops, control)
            indices = year.interruptions.indices()
            resupplies += grid.resupplies(year.remote_cases, remote_stage=True)
        unserved_kw = sum(map(grid.unserved_kw, cases))
        return Reliability(**dict(indices), unserved_kw=unserved_kw, resupplies=tuple(resupplies))
