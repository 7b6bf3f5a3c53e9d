"""The engine's plans on pandapower's grids, verified and exported."""

import pandapower as pp
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hsop
from adapters.pandapower.export import write_json
from adapters.verification.verify import verify_outcome
from schemas import Study
from tests.pandapower.grids import loss_kw, reading, run
from tests.verification.plans import stored_run
from tests.verification.random_feeders import random_feeder

MOST_LOSS_KW = {"mv_oberrhein": 946.5, "1-MV-rural--0-sw": 161.6, "1-MV-urban--0-sw": 247.9}


def verified_plan(feeder, study):
    return verify_outcome(feeder, study, hsop.solve(feeder, study), None).recommended


@pytest.mark.parametrize("name", MOST_LOSS_KW)
def test_switching_reaches_the_known_loss_and_pandapower_finds_it_in_the_export(name, tmp_path):
    source, study = reading(name), Study(sops=0)
    plan = verified_plan(source.feeder, study)
    assert plan.feasible
    assert plan.loss_kw <= MOST_LOSS_KW[name]
    write_json(stored_run(source.feeder, study, plan, source.attachments), plan, tmp_path / "plan.json")
    assert loss_kw(run(pp.from_json(tmp_path / "plan.json"))) == pytest.approx(plan.loss_kw, abs=1e-3)


@pytest.mark.parametrize("name", MOST_LOSS_KW)
def test_plans_with_sops_verify(name):
    # At the default converter loss, no SOP is worth placing on these grids.
    plan = verified_plan(reading(name).feeder, Study(converter_loss=0.001))
    assert plan.sops
    assert abs(plan.verification.loss_difference_kw) < 0.01


@settings(max_examples=15)
@given(
    st.integers(),
    st.sampled_from(
        [{"converter_loss": 0.001}, {"sop_model": "ideal"}, {"vmin": 1.01}, {"max_switch_ops": 2}]
    ),
)
def test_plans_on_random_feeders_verify(seed, options):
    assert verified_plan(random_feeder(seed), Study(**options)).verification.voltage_difference_pu < 1e-6
