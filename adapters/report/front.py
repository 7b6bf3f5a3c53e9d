"""The measures by which the plans of a Pareto set can be plotted."""

from collections.abc import Callable
from typing import Any, NamedTuple

from schemas.plan import Plan
from schemas.run import Run


class Measure(NamedTuple):
    title: str
    decimals: int
    of: Callable[[Plan], float | None]


def _money(field: str) -> Callable[[Plan], float | None]:
    return lambda plan: getattr(plan.economics, field) if plan.economics else None


# The first keys are the study's objectives, in the order in which they suit the axes y, x and colour.
_MEASURES = {
    "loss": Measure("Loss, kW", 2, lambda plan: plan.loss_kw),
    "sop_cost": Measure("SOP cost, {currency}", 0, _money("capital_cost")),
    "sop_count": Measure("New SOPs", 0, lambda plan: sum(not sop.installed for sop in plan.sops)),
    "switch_ops": Measure("Switch operations", 0, lambda plan: plan.switch_ops),
    "vmin": Measure("Lowest voltage, pu", 4, lambda plan: plan.vmin_pu),
    "loading": Measure("Highest loading, %", 1, lambda plan: plan.max_loading_percent),
    "ens": Measure(
        "Energy not supplied, MWh a year",
        3,
        lambda plan: plan.reliability.ens_mwh if plan.reliability else None,
    ),
    "energy": Measure("Energy lost, kWh", 0, lambda plan: plan.energy_loss_kwh),
    "yearly_cost": Measure("Yearly cost, {currency}", 0, _money("yearly_cost")),
    "present_cost": Measure("Present cost, {currency}", 0, _money("present_cost")),
    "npv_vs_given": Measure("NPV against the grid as given, {currency}", 0, _money("npv_vs_given")),
    "npv_vs_no_sop": Measure("NPV against no new SOP, {currency}", 0, _money("npv_vs_no_sop")),
}


def front_data(run: Run) -> dict[str, Any]:
    plans, given = run.outcome.plans, run.outcome.given
    values = {key: [measure.of(plan) for plan in plans] for key, measure in _MEASURES.items()}
    keys = [key for key in _MEASURES if None not in values[key]]
    # With profiles, the loss that plans are compared by is their energy.
    objectives = [
        "energy" if key == "loss" and "energy" in keys else key for key in run.study.pareto.objectives
    ]
    ranked = sorted(
        keys, key=lambda key: (len(set(values[key])) == 1, key not in objectives, key != "energy")
    )
    return {
        "measures": [
            {
                "title": _MEASURES[key].title.format(currency=run.study.economics.currency),
                "decimals": _MEASURES[key].decimals,
                "values": values[key],
                "given": _MEASURES[key].of(given) if given else None,
            }
            for key in ranked
        ],
        "feasible": [plan.feasible for plan in plans],
        "recommended": next((number for number, plan in enumerate(plans) if plan.recommended), None),
    }
