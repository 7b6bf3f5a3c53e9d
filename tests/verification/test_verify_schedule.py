import pytest

from adapters.verification.verify import verify_outcome
from schemas import Outcome, Study, VerificationError
from tests.verification.plans import EXCHANGED, RING, hourly_profiles, sop, true_schedule

STUDY = Study(kind="schedule")
STATES = (RING.open_ids, EXCHANGED)
PROFILES = hourly_profiles(RING, [(0.4, 0), (1, 1), (0.7, 2)])


def verified(schedule, study=STUDY, profiles=PROFILES):
    return verify_outcome(RING, study, Outcome(schedule=schedule), profiles).schedule


def with_period(schedule, index, **fields):
    periods = list(schedule.periods)
    periods[index] = periods[index].model_copy(update=fields)
    energy_kwh = sum(period.loss_kw for period in periods)
    sums = {"energy_loss_kwh": energy_kwh, "given_energy_loss_kwh": sum(p.given_loss_kw for p in periods)}
    return schedule.model_copy(update={"periods": tuple(periods), **sums})


@pytest.fixture(scope="module")
def schedule():
    return true_schedule(RING, STUDY, PROFILES, STATES, [0, 1, 0], [sop("end", STUDY)])


def test_every_period_of_a_short_horizon_is_verified(schedule):
    assert all(period.verification for period in verified(schedule).periods)


def test_of_a_long_horizon_each_state_the_extremes_and_a_sample_are_verified(monkeypatch):
    factors, sequence = [(0.6, 1)] * 600, [0] * 600
    factors[10], factors[20], factors[30], factors[40] = (1.2, 1), (0.1, 1), (0.6, 3), (0.6, 0)
    factors[101], sequence[100:103] = (0.65, 1), [1, 1, 1]
    profiles = hourly_profiles(RING, factors)
    outcome = Outcome(schedule=true_schedule(RING, STUDY, profiles, STATES, sequence))
    assert not verify_outcome(RING, STUDY, outcome, profiles).findings
    monkeypatch.setattr("adapters.verification.audit.WORK_ALLOWED", 0)
    sampled = verify_outcome(RING, STUDY, outcome, profiles)
    solved = {index for index, period in enumerate(sampled.schedule.periods) if period.verification}
    assert {10, 20, 30, 40, 101} < solved
    assert sampled.findings[0].code == "partly_verified"
    assert f"Of 600 periods, {len(solved)} were solved again" in sampled.findings[0].cause
    assert verify_outcome(RING, STUDY, sampled, profiles) == sampled


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"loss_kw": 1.0}, "period 1 of the schedule: the loss"),
        ({"vmin_pu": 1.0}, "lowest voltage"),
        ({"given_loss_kw": 500.0}, "grid as it stands in period 1"),
        ({"state": 0}, "takes 0 switch operations"),
        ({"state": 2}, "no switch state"),
        ({"hours": 2.0}, "not those of the profiles"),
        ({"feasible": False}, "has periods that are not"),
        ({"sops": ()}, "not the same in every period"),
        ({"sops": (sop("tie", STUDY),)}, "site tie is not open"),
        ({"sops": (sop("end", Study(sop_model="ideal")),)}, "in period 1, .* out of balance"),
    ],
)
def test_a_changed_period_is_caught(schedule, fields, message):
    with pytest.raises(VerificationError, match=message):
        verified(with_period(schedule, 1, **fields))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"energy_loss_kwh": 1.0}, "energy loss"),
        ({"switch_ops": 2}, "takes 4 switch operations"),
        ({"events": ()}, "steps leave"),
        ({"loops": 0}, "closed loops"),
        ({"feasible": False}, "marked infeasible"),
        ({"states": (RING.open_ids, ("end", "coupler"))}, "in state 1, closing tie makes a loop"),
    ],
)
def test_a_changed_schedule_is_caught(schedule, fields, message):
    with pytest.raises(VerificationError, match=message):
        verified(schedule.model_copy(update=fields))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"max_switch_ops": 3}, "limit on switch operations"),
        ({"schedule": {"max_ops_per_day": 3}}, "limit on switch operations"),
        ({"schedule": {"max_ops_per_switch": 1}}, "limit on switch operations"),
        ({"schedule": {"min_hours_between": 1.5}}, "limit on switch operations"),
        ({"vmin": 1.005}, "marked feasible, but breaks a limit"),
    ],
)
def test_a_schedule_that_ignores_the_study_is_caught(schedule, settings, message):
    with pytest.raises(VerificationError, match=message):
        verified(schedule, Study(kind="schedule", **settings))


def test_limits_on_operations_may_be_met_exactly(schedule):
    limits = {"max_ops_per_day": 4, "max_ops_per_switch": 2, "min_hours_between": 1}
    assert verified(schedule, Study(kind="schedule", max_switch_ops=4, schedule=limits)).feasible


def test_a_period_may_not_hide_a_violation_that_the_schedule_reports():
    study = Study(kind="schedule", vmin=1.0)
    honest = true_schedule(RING, study, PROFILES, STATES, [0, 1, 0])
    assert not verified(honest, study).periods[1].feasible
    with pytest.raises(VerificationError, match="marked feasible, but breaks"):
        verified(with_period(honest, 1, feasible=True), study)
