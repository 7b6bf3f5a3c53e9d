"""Controllers and load shares are read as pandapower runs them, and survive an export."""

import pandapower as pp
import pytest

from adapters.pandapower.export import write_json
from adapters.pandapower.reader import read_json, read_net
from adapters.planned_feeder import apply_controls
from adapters.verification.solve import solve_state
from schemas import Study
from schemas.reading import InputSettings, Reading
from tests.pandapower.controlled_nets import CONTROLS, controlled_net
from tests.pandapower.grids import loss_kw, run, run_controls
from tests.verification.plans import CONTROLLED, EXCHANGED, changed, sop, stored_run, true_state

SETTINGS, STUDY = InputSettings(), Study()


def solved(feeder):
    return solve_state(feeder, STUDY, feeder.open_ids)


def assert_same(state, net):
    assert state.loss_kw == pytest.approx(loss_kw(net), rel=2e-5)
    voltages = {str(bus): vm_pu for bus, vm_pu in net.res_bus.vm_pu.items()}
    assert {bus: state.vm_pu[bus] for bus in voltages} == pytest.approx(voltages, abs=1e-6)


@pytest.fixture
def export(tmp_path):
    """Exports a state, checks it with pandapower's controllers off and on, and reads it back."""

    def export(source, open_ids, sops=(), study=STUDY):
        plan, path = true_state(source.feeder, study, open_ids, sops), tmp_path / "plan.json"
        write_json(stored_run(source.feeder, study, plan, source.attachments), plan, path)
        net = pp.from_json(path)
        for solve in run, run_controls:
            assert loss_kw(solve(net)) == pytest.approx(plan.loss_kw - plan.converter_loss_kw, rel=1e-5)
        return read_json(path, SETTINGS).feeder

    return export


@pytest.mark.parametrize("kind", CONTROLS)
def test_every_control_settles_as_in_pandapower(kind):
    net = controlled_net(kind)
    feeder = read_net(net, SETTINGS).feeder
    frozen_kw = solve_state(feeder, Study(freeze_controls=True), feeder.open_ids).loss_kw
    assert_same(solved(feeder), run_controls(net))
    assert kind == "generator at its limit" or frozen_kw != pytest.approx(loss_kw(net), rel=1e-4)


def test_controllers_read_alike_from_a_file(tmp_path):
    net = controlled_net("tap about a set-point", "three windings", "capacitor bank", "Q(U) as a spline")
    pp.to_json(net, tmp_path / "odd.json")
    assert_same(solved(read_json(tmp_path / "odd.json", SETTINGS).feeder), run_controls(net))


def test_a_curve_that_pandapower_does_not_save_is_said_to_be_missing(tmp_path):
    pp.to_json(controlled_net("DER Q(U)"), tmp_path / "odd.json")
    findings = {finding.code: finding for finding in read_json(tmp_path / "odd.json", SETTINGS).findings}
    assert "curve is missing" in findings["controllers_ignored"].cause


@pytest.mark.parametrize(
    "kinds",
    [
        ("discrete tap", "three windings", "Q(U) within limits", "Q(U) of a load"),
        ("continuous tap", "DER cos phi(P)", "generator at its limit", "load shares"),
        ("capacitor bank", "Q(U) of another bus", "Q(U) among shares"),
    ],
)
def test_a_nets_controls_survive_its_export(export, kinds):
    source = read_net(controlled_net(*kinds), SETTINGS)
    again = export(source, ("switch:14",))
    # Another state shows that the controls came back, and not just their positions.
    before, after = (solve_state(feeder, STUDY, ("switch:1",)) for feeder in (source.feeder, again))
    assert after.loss_kw == pytest.approx(before.loss_kw, rel=1e-5)


def test_an_sop_beside_load_that_varies_with_voltage_keeps_its_power(export):
    export(read_net(controlled_net("load shares"), SETTINGS), ("switch:14",), [sop("switch:14", STUDY)])


def test_a_frozen_study_is_exported_without_controls(export):
    source = read_net(
        controlled_net("discrete tap", "Q(U)", "generator at its limit", "load shares"), SETTINGS
    )
    again = export(source, ("switch:14",), study=Study(freeze_controls=True))
    assert not any(part.target_vm_pu for part in (*again.transformers, *again.generators) if part.in_service)


def test_every_field_of_a_feeder_from_another_format_survives(export):
    details = {
        ("branches", "ab"): {"length_km": 2.5, "overhead": True, "failures_per_year": 0.1, "repair_h": 4},
        ("branches", "bc"): {"remote": True, "tagged_out": True},
        ("switches", "coupler"): {"short_circuit_ka": 16, "switching_h": 0.5, "switchable": False},
        ("loads", "b"): {"customers": 120},
        ("shunts", "bank"): {"q_kvar": -50.0},
        ("transformers", "t1"): {
            "from_tap_ratio": 1.004,
            "controlled_bus": "d",
            "repair_h": 9,
            "failures_per_year": 0.02,
        },
    }
    feeder = CONTROLLED
    for (table, element), fields in details.items():
        feeder = changed(feeder, table, element, **fields)
    again = export(Reading(feeder), EXCHANGED)
    for table in "sources", "branches", "transformers", "switches", "loads", "shunts":
        back = {part.name: part for part in getattr(again, table)}
        for part in getattr(feeder, table):
            moved = {
                "id",
                "name",
                "closed",
                "position",
                "q_kvar",
                "element",
                "vn_from_kv",
                "from_tap_ratio",
                "tap_step_percent",
            }
            kept = {name: v for name, v in part if name not in moved and not name.endswith("bus")}
            assert back[part.id].model_dump(include=set(kept)) == pytest.approx(kept)
    index = {part.name: part.id for part in (*again.branches, *again.switches)}
    as_given = solve_state(again, STUDY, [index[name] for name in feeder.open_ids])
    # Where a tap rests within its dead band depends on where it starts.
    moved_on = apply_controls(feeder, true_state(feeder, STUDY, EXCHANGED).controls)
    assert as_given.loss_kw == pytest.approx(solved(moved_on).loss_kw, rel=1e-5)
