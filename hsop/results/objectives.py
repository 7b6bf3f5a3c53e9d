"""What plans are compared by."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, new_sops
from hsop.model.network import KW_PER_MW
from schemas.plan import Plan
from schemas.study import Objective


class Figures(NamedTuple):
    """Columns with an entry for each plan."""

    loss_kw: Array
    """With profiles, the mean over time."""
    vmin_pu: Array
    loading: Array
    new_mva: Array
    new_sops: Array
    switch_ops: Array
    ens_mwh: Array
    """Energy not supplied in a year. Zero where it is not known."""

    @classmethod
    def of_scores(cls, candidates: Candidate, scores: Array) -> "Figures":
        """As a search sees them."""
        new_mva = (candidates.sops["rating"] * new_sops(candidates.sops)).sum(axis=1)
        loss_kw = KW_PER_MW * scores["loss"]
        counts = scores["sops"], scores["ops"]
        return cls(loss_kw, scores["vmin"], scores["loading"], new_mva, *counts, np.zeros(len(scores)))

    @classmethod
    def of_plans(cls, plans: Sequence[Plan], horizon_hours: float | None) -> "Figures":
        """As they are published."""
        rows = []
        for plan in plans:
            new = [sop.rating_mva for sop in plan.sops if not sop.installed]
            loss_kw = (plan.energy_loss_kwh or 0.0) / horizon_hours if horizon_hours else plan.loss_kw
            loading = (plan.max_loading_percent or 0.0) / 100
            ens_mwh = plan.reliability.ens_mwh or 0.0 if plan.reliability else 0.0
            rows.append((loss_kw, plan.vmin_pu, loading, sum(new), len(new), plan.switch_ops, ens_mwh))
        return cls(*np.array(rows).T)


# Each objective's figure, and the least gain that is a reason to keep a plan. Negative if more is better.
_OBJECTIVES: dict[Objective, tuple[str, float]] = {
    "loss": ("loss_kw", 1e-3),
    "vmin": ("vmin_pu", -1e-5),
    "sop_cost": ("new_mva", 1e-6),
    "sop_count": ("new_sops", 1.0),
    "switch_ops": ("switch_ops", 1.0),
    "loading": ("loading", 1e-4),
    "ens": ("ens_mwh", 1e-4),
}


def objective_values(figures: Figures, objectives: Sequence[Objective]) -> Array:
    """A column for each objective, in steps of its resolution. Less is better."""
    chosen = (_OBJECTIVES[name] for name in objectives)
    return np.round(np.column_stack([getattr(figures, figure) / step for figure, step in chosen]))
