from tests.verification.published import worked_out
from tests.verification.published.capacity import LAID
from tests.verification.published.plans import DAY, LOOP

UNCHECKED = {
    "Alternative.ens_mwh": "Its resupplies are not published. A finding says so.",
    "Economics.no_sop_ens_mwh": "It is checked only where that plan is published too. Else it is admitted.",
}
DEAR_SOPS = {"sops": 1, "converter_loss": 0.001}


def results():
    yield worked_out(LAID, vmin=0.982, **DEAR_SOPS)
    yield worked_out(LOOP, **DEAR_SOPS)
    yield worked_out(LOOP, DAY, economics={"cost_per_op": 1e5}, vmin=0.9)
    yield worked_out(LOOP, minimise="cost", **DEAR_SOPS)
