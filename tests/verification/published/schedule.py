from schemas import Outcome, Study
from tests.verification.plans import CONTROLLED, EXCHANGED, hourly_profiles, true_schedule
from tests.verification.published import Result, worked_out
from tests.verification.published.plans import CHEAP_SOPS, DAY, LOOP

UNCHECKED = {"Period.verification": "Verification writes it."}


def results():
    yield worked_out(LOOP, DAY, kind="schedule", vmin=0.97)
    yield worked_out(LOOP, DAY, kind="schedule", vmin=0.995, switching={"close_loops": False})
    yield worked_out(LOOP, DAY, kind="schedule", **CHEAP_SOPS)
    study, profiles = Study(kind="schedule"), hourly_profiles(CONTROLLED, [(1, 1), (0.4, 1)])
    schedule = true_schedule(CONTROLLED, study, profiles, [EXCHANGED], [0, 0])
    yield Result(CONTROLLED, study, Outcome(schedule=schedule), profiles)
