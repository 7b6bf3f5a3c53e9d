import pytest

import hsop
from benchmarks.peers.scip import close_gap, solve_until
from schemas import Feeder, Study

ENDS = ("01", "12", "23", "04", "45", "35", "24")
FEEDER = Feeder(
    name="two loops",
    buses=[{"id": str(bus), "vn_kv": 11} for bus in range(6)],
    sources=[{"id": "grid", "bus": "0"}],
    loads=[
        {"id": str(bus), "bus": str(bus), "p_kw": 900 - 150 * bus, "q_kvar": 60 * bus} for bus in range(1, 6)
    ],
    branches=[
        {
            "id": ends,
            "from_bus": ends[0],
            "to_bus": ends[1],
            "r_ohm": 2 - at / 4,
            "x_ohm": 1,
            "closed": at < 5,
        }
        for at, ends in enumerate(ENDS)
    ],
)


@pytest.mark.parametrize("sops", [0, 1])
def test_the_cone_models_optimum_is_the_planners(sops):
    study = Study(sops=sops, sop_model="ideal", sop_mva=0.5, vmin=0.9)
    optimum = solve_until(FEEDER, study, target_kw=0, cap_s=60)
    assert optimum.loss_kw == pytest.approx(hsop.solve(FEEDER, study).recommended.loss_kw, rel=1e-3)


def test_scip_closes_the_gap_that_the_proof_closes():
    study = Study(sops=0, vmin=0.9, prove=True)
    outcome = hsop.solve(FEEDER, study)
    peer = close_gap(FEEDER, study, outcome.recommended, cap_s=60)
    assert max(peer.percent, outcome.proof.gap_percent) <= study.gap_percent
