import numpy as np
import pytest
from scipy.stats import norm

from hsop.studies.capacity import uncertainty
from tests.capacity.cases import ring, verified
from tests.engine.grids import profiles_of

FEEDER = ring().feeder()


@pytest.mark.parametrize("sops", [0, 1])
def test_with_all_spread_in_common_the_risk_is_that_of_a_normal_distribution(sops):
    spread = {"load_spread": 0.2, "common_share": 1, "samples": 256, "risk": 0.1}
    for room in verified(FEEDER, study={"sops": sops}, **spread).capacity.figures:
        risk, exact = room.risk, room.factor / (1 + 0.2 * norm.ppf(0.9))
        assert risk.chance == pytest.approx(norm.sf((room.factor - 1) / 0.2), abs=1 / 256)
        assert risk.factor == pytest.approx(exact, rel=5e-3)
        assert risk.factor_low < exact < risk.factor_high
        assert risk.chance_low <= risk.chance < risk.chance_high


def test_loads_that_stray_by_themselves_are_less_of_a_risk():
    factors = [
        verified(FEEDER, load_spread=0.2, common_share=share, samples=128).capacity.figures[0].risk.factor
        for share in (0, 0.5, 1)
    ]
    assert factors == sorted(factors, reverse=True)


def test_a_seed_gives_one_sample():
    risks = [
        verified(FEEDER, study={"seed": seed}, load_spread=0.2, samples=64).capacity.at_risk.risk
        for seed in (1, 1, 2)
    ]
    assert risks[0] == risks[1] != risks[2]


def test_the_plan_is_chosen_on_one_sample_and_reported_on_another(monkeypatch):
    samples, draw = [], uncertainty.draw_multipliers
    monkeypatch.setattr(
        uncertainty, "draw_multipliers", lambda *given: samples.append(draw(*given)) or samples[-1]
    )
    capacity = verified(FEEDER, load_spread=0.2, samples=64).capacity
    assert len(samples) == 2 and not np.isclose(*samples).any()
    assert capacity.at_risk.risk.factor > capacity.figures[0].risk.factor


def test_with_profiles_and_a_target_the_chance_is_for_the_peak_at_the_target():
    spread = {"load_spread": 0.2, "samples": 64, "target": 1.1}
    timed = verified(FEEDER, profiles_of(FEEDER, [0.5, 1.0, 0.7]), **spread).capacity
    assert timed.figures[0].risk.chance == verified(FEEDER, **spread).capacity.figures[0].risk.chance > 0
    assert 1 in timed.risk_periods and timed.figures[0].risk.at_factor == 1.1
