from dataclasses import replace

import pandapower as pp
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from adapters.pandapower.export import write_json
from adapters.pandapower.reader import read_json, read_net
from adapters.profiles import profiles_to_parquet
from adapters.verification.solve import solve_state
from schemas import Study, VerificationError
from schemas.reading import InputSettings, Reading
from tests.pandapower.grids import loss_kw, reading, run
from tests.pandapower.odd_nets import VARIANTS, odd_net, set_cells
from tests.verification.plans import EXCHANGED, RING, hourly_profiles, sop, stored_run, true_plan
from tests.verification.random_feeders import random_feeder

STUDY = Study()


@pytest.fixture
def exported(tmp_path):
    """Export a plan, and check that pandapower finds its figures in the file."""

    def export(source, study, plan):
        write_json(stored_run(source.feeder, study, plan, source.attachments), plan, tmp_path / "plan.json")
        net = run(pp.from_json(tmp_path / "plan.json"))
        terminals = net.sgen[net.sgen.name.astype(str).str.startswith("SOP")]
        assert loss_kw(net) - 1e3 * terminals.p_mw.sum() == pytest.approx(plan.loss_kw, abs=1e-3)
        return net

    return export


@pytest.mark.parametrize("model", ["physical", "ideal"])
def test_a_feeder_of_any_format_is_exported(exported, model):
    study = Study(sop_model=model)
    plan = true_plan(
        RING, study, EXCHANGED, [sop("bc", study, "to"), sop("end", study), sop("coupler", study)]
    )
    net = exported(Reading(RING), study, plan)
    assert list(net.bus.hsop_id[:6]) == list("habcde")
    assert net.res_line.loading_percent.max() == pytest.approx(plan.max_loading_percent)


@settings(max_examples=6)
@given(seed=st.integers(), end=st.sampled_from(["from", "to"]))
def test_random_feeders_with_impedances_near_zero_are_exported(exported, seed, end):
    feeder = random_feeder(seed)
    site = next(switch for switch in feeder.open_ids if switch.startswith("tie"))
    net = exported(Reading(feeder), STUDY, true_plan(feeder, STUDY, feeder.open_ids, [sop(site, STUDY, end)]))
    assert list(net.line.hsop_id) == [branch.id for branch in feeder.branches]


def test_the_operators_own_net_comes_back_with_only_the_plan_changed(exported):
    original, source = odd_net(), read_net(odd_net(), InputSettings())
    net = exported(source, STUDY, true_plan(source.feeder, STUDY, ("switch:14",)))
    original.switch.loc[[6, 14], "closed"] = True, False
    for table in "bus", "line", "trafo", "trafo3w", "switch", "load", "sgen", "motor", "ward":
        assert pp.toolbox.dataframes_equal(net[table], original[table], check_dtype=False), table
    assert net.std_types["line"] == original.std_types["line"]


@pytest.mark.parametrize(
    ("variants", "site"),
    [
        (("voltage control", "extended ward", "tap table"), "switch:1"),
        (("dc link", "line to a bus out of service", "dead island"), "switch:14"),
        (("tap table at the star", "shunt table"), "switch:3"),
        (("second tap",), "switch:2"),
    ],
)
def test_sops_and_simplified_equipment_are_exported(exported, variants, site):
    net = odd_net()
    for variant in variants:
        VARIANTS[variant](net)
    set_cells("load", 0, const_z_p_percent=50.0)(net)
    source = read_net(net, InputSettings())
    net = exported(source, STUDY, true_plan(source.feeder, STUDY, (site,), [sop(site, STUDY)]))
    assert len(net.trafo3w) == 1


def test_lines_that_are_their_own_switches_can_be_read_again(exported, tmp_path):
    source = reading("case33bw")
    best = tuple(f"line:{index}" for index in (6, 8, 13, 31, 36))
    exported(source, STUDY, true_plan(source.feeder, STUDY, best))
    again = read_json(tmp_path / "plan.json", InputSettings()).feeder
    assert again.open_ids == best
    assert solve_state(again, STUDY, best).loss_kw == pytest.approx(139.551, abs=1e-3)


def test_a_plan_with_profiles_is_exported_in_its_period(exported):
    source = read_net(odd_net(), InputSettings())
    profiles = hourly_profiles(source.feeder, [(1, 1), (0.5, 2)])
    plan = true_plan(profiles.snapshot(source.feeder, 1), STUDY, ("switch:1",)).model_copy(
        update={"period": 1}
    )
    attachments = source.attachments | {"profiles.parquet": profiles_to_parquet(profiles)}
    net = exported(replace(source, attachments=attachments), STUDY, plan)
    assert net.res_load.p_mw[0] == pytest.approx(0.8)


def test_nothing_is_written_that_pandapower_solves_otherwise(tmp_path):
    plan = true_plan(RING, STUDY, EXCHANGED).model_copy(update={"open": RING.open_ids})
    with pytest.raises(VerificationError):
        write_json(stored_run(RING, STUDY, plan), plan, tmp_path / "plan.json")
    assert not list(tmp_path.iterdir())
