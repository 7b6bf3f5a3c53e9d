import math

import pytest

from tests.outages.grids import actions, faults_of, installed, joined_by_an_sop, two_feeders

FORMING = {"grid_forming": True}


def test_an_sop_relieves_the_feeder_that_takes_the_load():
    grid = two_feeders().change("s-b1", max_i_a=80)
    grid.line("s", "c")
    grid.switch("b1", "c", closed=False, switchable=False)
    assert faults_of(grid.feeder())["s-a1"].unserved_kw == 700
    fault = faults_of(grid.feeder(), sites=installed("b1/c", 1.0))["s-a1"]
    assert (fault.unserved_kw, fault.switch_ops, fault.feasible) == (100, 1, True)
    assert {*actions(fault)} == {"set_sop b1/c", "close a3/b2"}
    assert fault.sops[0].p_from_mw > 0.2


def test_an_sop_stops_with_a_dead_side_and_feeds_nothing_unless_it_can_form_a_grid():
    faults = faults_of(joined_by_an_sop().feeder(), sites=installed("site", 2.5))
    assert (faults["s-a1"].unserved_kw, faults["s-a1"].sops, faults["s-a1"].steps) == (1700, (), ())


@pytest.mark.parametrize("end", ["from", "to"])
@pytest.mark.parametrize("sop_model", ["physical", "ideal"])
def test_an_sop_that_forms_a_grid_feeds_a_dead_section_up_to_its_rating(sop_model, end):
    for rating_mva, unserved_kw, shed in (2.0, 0, []), (1.6, 300, ["open a1-a2"]), (0.8, 1700, None):
        sites = installed("site", rating_mva, end)
        fault = faults_of(joined_by_an_sop().feeder(), sites=sites, outages=FORMING, sop_model=sop_model)[
            "s-a1"
        ]
        assert (fault.unserved_kw, actions(fault)) == (
            unserved_kw,
            [] if shed is None else [*shed, "start_sop site"],
        )
        for sop in fault.sops:
            assert sop.forms_grid_at == "from" and fault.verification
            assert (
                (1700 - unserved_kw) / 1e3
                < sop.p_from_mw
                <= math.hypot(sop.p_from_mw, sop.q_from_mvar)
                <= rating_mva
            )


def test_the_feeder_that_supplies_an_island_keeps_its_limits():
    feeder = joined_by_an_sop().change("s-b1", max_i_a=45).feeder()
    assert faults_of(feeder, sites=installed("site", 2.5), outages=FORMING)["s-a1"].unserved_kw == 800


def test_an_sop_at_a_switch_forms_a_grid_but_never_feeds_the_fault():
    faults = faults_of(two_feeders().feeder(), sites=installed("a3/b2", 1.0), outages=FORMING)
    assert (faults["s-a1"].unserved_kw, actions(faults["s-a1"])) == (100, ["start_sop a3/b2"])
    assert (faults["a2-a3"].unserved_kw, faults["a2-a3"].steps) == (400, ())
