from tests.engine.grids import profiles_of
from tests.outages.grids import installed, joined_by_an_sop, two_feeders
from tests.verification.published import worked_out

UNCHECKED = {
    "Fault.verification": "Verification writes it.",
    "Fault.exhaustive": "It speaks of every other resupply, so only another search could check it.",
}


def _automated():
    grid = two_feeders(failures_per_year=0.1, max_i_a=150).change("s-a1", name="High Street")
    return grid.change("a3/b2", remote=True).change("a2-a3@a2", remote=True).feeder()


def _overloaded():
    """One of two lines in parallel cannot carry the load alone."""
    grid = two_feeders().change("s-b1", max_i_a=50).change("a3/b2", switchable=False)
    grid.line("s", "b1", 0.5, "twin")
    return grid.feeder()


def results():
    forming = {"sites": installed("site", 1.6), "outages": {"grid_forming": True}}
    yield worked_out(_automated(), kind="outages")
    yield worked_out(_automated(), profiles_of(_automated(), [0.5, 1]), kind="outages")
    yield worked_out(_overloaded(), kind="outages")
    yield worked_out(joined_by_an_sop().feeder(), kind="outages", **forming)
    yield worked_out(_automated())
    yield worked_out(joined_by_an_sop(failures_per_year=1).feeder(), **forming)
