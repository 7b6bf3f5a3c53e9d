from tests.verification.plans import CONTROLLED, hourly_profiles
from tests.verification.published import worked_out
from tests.verification.published.plans import CHEAP_SOPS, DAY, LOOP

UNCHECKED = {"Period.verification": "Verification writes it."}


def results():
    yield worked_out(LOOP, DAY, kind="schedule", vmin=0.97)
    yield worked_out(LOOP, DAY, kind="schedule", vmin=0.995, switching={"close_loops": False})
    yield worked_out(LOOP, DAY, kind="schedule", **CHEAP_SOPS)
    yield worked_out(CONTROLLED, hourly_profiles(CONTROLLED, [(1, 1), (0.4, 1)]), kind="schedule")
