import json

import numpy as np
import pytest

from hsop.model.candidates import join
from hsop.studies.conditions import Snapshot
from hsop.studies.reliability import ReliabilityJudge
from schemas import Study
from tests.engine.grids import profiles_of, shared_feeder
from tests.outages.grids import outcome_of, two_feeders

CABLES = {"cable_failures_per_km_year": 0.04, "manual_switching_h": 3}


def changed(feeder, table, **fields):
    return feeder.model_copy(
        update={table: tuple(each.model_copy(update=fields) for each in getattr(feeder, table))}
    )


def hours(outages):
    return {each.load: each.hours_per_year for each in outages.loads}


def codes(outcome):
    return {finding.code for finding in outcome.findings}


def test_the_published_indices_of_rbts_bus_2(shared):
    feeder, reference = (
        shared_feeder(shared, "rbts2"),
        json.loads((shared / "reference/rbts2-indices.json").read_text()),
    )
    bare = changed(
        changed(feeder, "branches", failures_per_year=None, repair_h=None), "switches", switching_h=None
    )
    cases = [
        outcome_of(feeder),
        outcome_of(bare, outages=CABLES),
        outcome_of(changed(feeder, "transformers", repair_h=10)),
    ]
    for outcome, row in zip(cases, reference["system"], strict=True):
        assert outcome.outages.model_dump(include=set(row["computed"])) == pytest.approx(
            row["computed"], abs=1e-6
        )
        for name, published in row["published"].items():
            assert round(getattr(outcome.outages, name), len(str(published).split(".")[1])) == published
    for load, row in zip(cases[0].outages.loads, reference["load_points"], strict=True):
        assert (load.load, load.failures_per_year, load.hours_per_year) == pytest.approx(tuple(row.values()))


def test_remote_switches_bring_load_back_before_the_crew_has_isolated_the_fault():
    grid = two_feeders(failures_per_year=0).change("a2-a3", failures_per_year=1, repair_h=8)
    assert hours(outcome_of(grid.feeder()).outages) == {"a1": 1, "a2": 1, "a3": 8, "b1": 0, "b2": 0}
    grid.change("s-a1@s", remote=True).change("a1-a2@a1", remote=True)
    assert hours(outcome_of(grid.feeder()).outages) == {"a1": 0.1, "a2": 1, "a3": 8, "b1": 0, "b2": 0}


def test_a_remote_tie_counts_only_once_a_remote_switch_parts_the_load_from_the_fault():
    grid = (
        two_feeders(failures_per_year=0)
        .change("s-a1", failures_per_year=1, repair_h=8)
        .change("a3/b2", remote=True)
    )
    assert hours(outcome_of(grid.feeder()).outages) == {"a1": 8, "a2": 1, "a3": 1, "b1": 0, "b2": 0}
    outages = outcome_of(grid.change("a2-a3@a2", remote=True, switching_h=0.25).feeder()).outages
    assert hours(outages) == {"a1": 8, "a2": 1, "a3": 0.25, "b1": 0, "b2": 0}


def test_nobody_waits_longer_than_the_repair():
    grid = two_feeders(failures_per_year=0).change("s-a1", failures_per_year=2, repair_h=0.5)
    assert hours(outcome_of(grid.feeder()).outages)["a3"] == 1


def test_without_failure_data_the_indices_are_empty_and_a_finding_says_what_to_add():
    outcome = outcome_of(two_feeders(length_km=2).feeder())
    assert (outcome.outages.saifi, outcome.outages.ens_mwh, outcome.outages.loads) == (None, None, ())
    assert "failures_per_year" in next(
        each.fix for each in outcome.findings if each.code == "no_failure_data"
    )


def test_what_the_failure_data_lacks_is_named():
    outcome = outcome_of(two_feeders().change("s-a1", failures_per_year=0.5).feeder())
    assert {"failure_rate_missing", "repair_time_assumed", "customers_assumed"} <= codes(outcome)
    assert (outcome.outages.saifi, outcome.outages.saidi_h) == pytest.approx(
        (0.5 * 3 / 5, 0.5 * (5 + 1 + 1) / 5)
    )


def test_with_profiles_faults_come_at_the_highest_load_and_energy_goes_by_the_mean():
    feeder = two_feeders(failures_per_year=0.1, repair_h=4).feeder()
    stated, varying = (
        outcome_of(feeder, each).outages for each in (None, profiles_of(feeder, [0.2, 1.5, 0.4]))
    )
    assert (varying.period, varying.faults[0].interrupted_kw) == (1, pytest.approx(1.5 * 700))
    assert varying.ens_mwh == pytest.approx(0.7 * stated.ens_mwh)


def test_a_candidate_is_judged_as_the_feeder_that_stands_so():
    grid = two_feeders(failures_per_year=0.1, repair_h=4)
    conditions = Snapshot.prepare(grid.feeder(), Study(sops=0), None)
    states = join([conditions.problem.as_given(), conditions.problem.switched(["a3/b2", "a2-a3@a2"])])
    feeders = grid.feeder(), grid.change("a3/b2", closed=True).change("a2-a3@a2", closed=False).feeder()
    studied = [outcome_of(feeder, max_switch_ops=3).outages for feeder in feeders]
    figures = ReliabilityJudge(conditions).figures(states)
    assert figures.ens_mwh[0] != figures.ens_mwh[1]
    np.testing.assert_allclose(figures.ens_mwh, [each.ens_mwh for each in studied])
    np.testing.assert_allclose(
        figures.unserved_kw, [sum(f.unserved_kw for f in each.faults) for each in studied]
    )
