from tests.verification.plans import CONTROLLED
from tests.verification.published import worked_out
from tests.verification.published.plans import DAY, LOOP

UNCHECKED = {
    "Headroom.holds_at": "The limits are checked there, but any factor at which they hold would be as true.",
    "Capacity.risk_periods": "The search chooses them. The risks are checked in those that it names.",
    "Risk.factor": "It is checked from both sides. That no factor is so safe would take a search to check.",
    "Risk.factor_low": "As `Risk.factor`.",
    "Risk.factor_high": "As `Risk.factor`.",
}
LAID = LOOP.model_copy(
    update={"branches": tuple(b.model_copy(update={"length_km": 2}) for b in LOOP.branches)}
)
INSTALLED = {"installed": [{"site": "tie", "rating_mva": 1}]}


def _capacity(feeder, profiles=None, *, study, **capacity):
    return worked_out(feeder, profiles, kind="capacity", capacity=capacity, **study)


def results():
    uncertain = {"load_spread": 0.3, "samples": 64, "risk": 0.2}
    yield _capacity(LAID, study={"vmin": 0.97}, target=3, growth_rate=0.03, **uncertain)
    yield _capacity(LAID, study={"vmin": 0.97}, grow="generation", per_bus=True, buses=["a"])
    yield _capacity(LAID, DAY, study={"vmin": 0.9, "sops": 1}, per_bus=True, buses=["a", "b", "c"])
    yield _capacity(
        LAID, study={"vmin": 0.9, "sites": INSTALLED}, grow="generation", per_bus=True, buses=["b"]
    )
    yield _capacity(CONTROLLED, study={"vmin": 0.9, "vmax": 1.1, "reconfigure": False})
