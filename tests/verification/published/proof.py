from tests.verification.published import worked_out
from tests.verification.published.plans import LOOP

_RECORD = "It records the proof's work, not the grid."
UNCHECKED = {
    "Proof.improvement_kw": "The search's own plan is not published, so it cannot be solved again.",
    "Proof.passed_over_kw": "That plan is not published, so it cannot be solved again.",
    "Proof.relaxations": _RECORD,
    "Proof.seconds": _RECORD,
}


def results():
    yield worked_out(LOOP, prove=True)
    yield worked_out(LOOP, prove=True, vmin=0.9999)
