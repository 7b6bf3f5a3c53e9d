"""What a study makes least. Compiled searches see only loss, operations and the number of SOPs."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, identities, take
from hsop.model.network import KW_PER_MW
from hsop.model.problem import OP_COST, Problem
from hsop.results.economics import Prices
from hsop.results.objectives import Figures
from hsop.solver import ranking
from hsop.studies.conditions import Snapshot
from hsop.studies.reliability import ReliabilityJudge
from schemas.findings import Finding, InputError
from schemas.plan import Plan

# Judging a state's resupply solves about nodes times nodes. A search may spend this much on it.
RESUPPLY_WORK, LEAST_JUDGED = 4e6, 12
NOT_JUDGED = 1e9
SAME_UNSERVED_KW = 1e-6
# With energy almost free, no price counts for more than this many times the loss, so that sums stay exact.
MOST_PRICE_IN_LOSSES = 1e3


class Goal:
    """The least loss or the least present cost, perhaps with resupply no worse than it stands."""

    def __init__(self, conditions: Snapshot) -> None:
        self._conditions, self.prices = conditions, conditions.prices
        self._study = study = conditions.problem.study
        self.by_cost = study.minimise == "cost" and study.kind in ("plan", "pareto")
        self.keeps_resupply = study.outages.keep_resupply and study.kind in ("plan", "pareto")
        self._has_ens_objective = study.kind == "pareto" and "ens" in study.pareto.objectives
        self._judged: dict[bytes, tuple[float, float]] = {}
        self._most_judged = max(LEAST_JUDGED, int(RESUPPLY_WORK / len(conditions.problem.grid.nodes) ** 2))
        if self._has_ens_objective and not self._judge.has_failure_data:
            cause = "The objective `ens` needs failure data, and the feeder has none."
            fix = "Give `failures_per_year` on branches, or lengths and rates per km under `[outages]`."
            raise InputError.of("missing_failure_data", cause, fix, column="pareto.objectives")

    @property
    def is_loss(self) -> bool:
        """Whether a compiled search's best plan is the best for this goal too."""
        return not (self.by_cost or self.keeps_resupply)

    @cached_property
    def counts_outages(self) -> bool:
        """Whether plans are told apart by what follows faults."""
        priced = self.by_cost and self.prices.settings.lost_load_per_mwh > 0
        return self.keeps_resupply or self._has_ens_objective or (priced and self._judge.has_failure_data)

    def findings(self, chosen: Plan, given: Plan | None) -> Iterator[Finding]:
        """What the failure data lacks, and where the search fell short of the goal."""
        yield from self._judge.findings if self._judge.has_failure_data else ()
        if len(self._judged) >= self._most_judged:
            cause = (
                f"The grid is large, so the search compared the outages of only {len(self._judged)} plans."
            )
            fix = "For a closer search, plan one area at a time."
            yield Finding(severity="warning", code="few_plans_judged", cause=cause, fix=fix)
        before, after = given and given.reliability, chosen.reliability
        if (
            self.keeps_resupply
            and before
            and after
            and after.unserved_kw > before.unserved_kw + SAME_UNSERVED_KW
        ):
            cause = (
                "No plan was found that meets the limits and keeps resupply as it is. Over all faults, "
                f"{after.unserved_kw:,.0f} kW stay unserved, against {before.unserved_kw:,.0f} kW today."
            )
            yield Finding(severity="warning", code="resupply_made_worse", cause=cause, fix="Allow more SOPs.")

    def priced(self, problem: Problem, sop_mva: float = 0.0, prices: Prices | None = None) -> Problem:
        """The problem in which an operation, and a new SOP of this rating, cost their worth in loss."""
        if not self.by_cost:
            return problem
        rules, cost_of = problem.rules, (prices or self.prices).present_cost_of
        costs = {"op_cost_mw": cost_of(switch_ops=1), "sop_cost_mw": cost_of(new_mva=sop_mva)}
        dearest = max(cost_of(switch_ops=1), cost_of(new_mva=max(self._study.sop_mva)))
        per_mw = max(cost_of(loss_kw=KW_PER_MW), dearest / (MOST_PRICE_IN_LOSSES * rules["loss_scale_mw"]))
        changes = {name: max(rules[name], cost / (per_mw or 1.0)) for name, cost in costs.items()}
        return problem.with_rules(changes | ({"new_sop_mva": sop_mva} if sop_mva else {}))

    def figures(self, candidates: Candidate, scores: Array) -> Figures:
        """A solved population's figures, with the energy not supplied where that counts."""
        figures = Figures.of_scores(candidates, scores)
        return (
            figures._replace(ens_mwh=self._outages(candidates, scores)[0]) if self.counts_outages else figures
        )

    def costs(self, candidates: Candidate, scores: Array) -> Array:
        """What a solved population is ranked by, after the limits."""
        costs = scores["cost"]
        if self.by_cost:
            # Among plans of one price, fewer operations decide, and then less loss.
            present = self.prices.present_cost(self.figures(candidates, scores))
            costs = present * (1 + OP_COST * scores["ops"]) + 1e-9 * costs
        return costs + NOT_JUDGED * self.resupply_lost_kw(candidates, scores)

    def resupply_lost_kw(self, candidates: Candidate, scores: Array) -> Array:
        """How much more load than today stays unserved over all faults, where the study forbids more."""
        given = self._judge.of(self._conditions.problem.as_given()) if self.keeps_resupply else None
        if given is None:
            return np.zeros(len(scores))
        more_kw = self._outages(candidates, scores)[1] - given.unserved_kw
        return np.where(more_kw > SAME_UNSERVED_KW, np.maximum(more_kw, 1.0), 0.0)

    def with_reliability(self, plan: Plan, candidate: Candidate) -> Plan:
        """A finished plan with its indices, where there is failure data or the study asks about resupply."""
        if not (self.keeps_resupply or self._judge.has_failure_data):
            return plan
        return plan.model_copy(update={"reliability": self._judge.of(candidate)})

    @cached_property
    def _judge(self) -> ReliabilityJudge:
        return ReliabilityJudge(self._conditions)

    def _outages(self, candidates: Candidate, scores: Array) -> Array:
        """A row of energy not supplied, and one of unserved load. The best plans are judged first."""
        keys = identities(candidates)
        for row in ranking(scores).tolist():
            worth_it = scores["violation"][row] == 0 and len(self._judged) < self._most_judged
            if keys[row] not in self._judged and (worth_it or len(keys) == 1):
                ens_mwh, unserved_kw = np.minimum(self._judge.figures(take(candidates, [row])), NOT_JUDGED)
                self._judged[keys[row]] = ens_mwh.item(), unserved_kw.item()
        return np.reshape([self._judged.get(key, (NOT_JUDGED, NOT_JUDGED)) for key in keys], (-1, 2)).T
