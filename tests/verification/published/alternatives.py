from adapters.planned_feeder import reinforced
from adapters.verification.solve import solve_state
from schemas.alternatives import Alternative
from tests.verification.plans import changed
from tests.verification.published import worked_out
from tests.verification.published.plans import DAY, LOOP

UNCHECKED = {
    "Alternative.ens_mwh": "Its resupplies are not published. A finding says so.",
    "Economics.no_sop_ens_mwh": "It is checked only where that plan is published too. Else it is admitted.",
}
DEAR_SOPS = {"sops": 1, "converter_loss": 0.001}


def with_second_cable():
    """A km beside `sa`, at the default prices."""
    result = worked_out(changed(LOOP, "branches", "sa", length_km=1.0), vmin=0.9)
    loss_kw = solve_state(reinforced(result.feeder, {"sa": 1}), result.study, ["tie"]).loss_kw
    alternative = Alternative(
        reason="reinforcement",
        open=["tie"],
        reinforcements=[{"branch": "sa", "added_circuits": 1, "length_km": 1}],
        switch_ops=0,
        loss_kw=loss_kw,
        capital_cost=80_000,
        present_cost=80_000 + 300 * loss_kw * (1 - 1.065**-15) / 0.065,
    )
    return result._replace(outcome=result.outcome.model_copy(update={"alternatives": (alternative,)}))


def results():
    yield with_second_cable()
    yield worked_out(LOOP, **DEAR_SOPS)
    yield worked_out(LOOP, DAY, economics={"cost_per_op": 1e5}, vmin=0.9)
    yield worked_out(LOOP, minimise="cost", **DEAR_SOPS)
