"""Small grids whose faults can be worked out by hand."""

import hsop
from adapters.verification.verify import verify_outcome
from schemas import Study
from tests.engine.grids import Sketch


def outcome_of(feeder, profiles=None, **settings):
    """Every result that a test looks at has been through verification."""
    study = Study(**{"kind": "outages", "threads": 1} | settings)
    return verify_outcome(feeder, study, hsop.solve(feeder, study, profiles), profiles)


def faults_of(feeder, **settings):
    return {fault.element: fault for fault in outcome_of(feeder, **settings).outages.faults}


def actions(fault):
    return [f"{step.action} {step.switch}" for step in fault.steps]


def two_feeders(ohm=0.5, **line_fields):
    """s, a1, a2, a3 and s, b1, b2, with 100, 200, 400, 800 and 1600 kW, and the tie a3/b2.

    Each line has a switch at its near end: a breaker at `s`, else a load-break switch.
    """
    grid = Sketch()
    grid.source("s")
    ends = [("s", "a1"), ("a1", "a2"), ("a2", "a3"), ("s", "b1"), ("b1", "b2")]
    for number, (near, far) in enumerate(ends):
        line = grid.line(near, far, ohm, switchable=False, **line_fields)
        grid.end_switch(line, near, kind="breaker" if near == "s" else "load_break")
        grid.load(far, 100 * 2**number)
    grid.switch("a3", "b2", closed=False)
    return grid


def joined_by_an_sop(**tie_fields):
    """s, a1, a2, a3 with 300, 500 and 900 kW, and s, b1 with 400 kW. Each line is its own switch."""
    grid = Sketch()
    grid.source("s", vm_pu=1.01)
    for near, far, p_kw in ("s", "a1", 300), ("a1", "a2", 500), ("a2", "a3", 900), ("s", "b1", 400):
        grid.line(near, far, 2.0)
        grid.load(far, p_kw)
    grid.line("a3", "b1", 1.0, "site", closed=False, b_us=80, **tie_fields)
    return grid


def installed(site, rating_mva, end="from"):
    return {"installed": [{"site": site, "rating_mva": rating_mva, "end": end}]}
