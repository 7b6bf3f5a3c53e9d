import json
import sys

import pandapower as pp
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from adapters.pandapower import document
from adapters.pandapower.reader import read_json, read_net
from adapters.verification.solve import solve_state
from schemas import InputError, Study
from schemas.reading import InputSettings, NamedSource
from tests.pandapower.controlled_nets import controlled_net
from tests.pandapower.grids import fresh_net, loss_kw, reading, run, shared_net
from tests.pandapower.odd_nets import VARIANTS, odd_net, set_cells, varied_net

SETTINGS = InputSettings()


def as_given(feeder):
    return solve_state(feeder, Study(), feeder.open_ids)


def assert_same_flow(feeder, net):
    solved, buses = as_given(feeder), run(net).res_bus.dropna(subset="vm_pu")
    assert {bus for bus in solved.vm_pu if bus.isdecimal()} == set(map(str, buses.index))
    for index, vm_pu, va_degree in buses[["vm_pu", "va_degree"]].itertuples():
        assert solved.vm_pu[str(index)] == pytest.approx(vm_pu, abs=1e-7)
        assert (solved.va_degree[str(index)] - va_degree + 180) % 360 == pytest.approx(180, abs=1e-5)
    assert solved.loss_kw == pytest.approx(loss_kw(net), abs=1e-3)
    for table in "line", "trafo":
        for index, percent in net[f"res_{table}"].loading_percent.dropna().items():
            assert solved.loading_percent.get(f"{table}:{index}", 0) == pytest.approx(percent, abs=1e-3)


def by_id(elements):
    return {element.id: element for element in elements}


def warnings(result):
    return [finding.code for finding in result.findings if finding.severity == "warning"]


def errors(read, source):
    with pytest.raises(InputError) as caught:
        read(source, SETTINGS)
    return [finding for finding in caught.value.findings if finding.severity == "error"]


def saved(tmp_path, content):
    path = tmp_path / "odd.json"
    path.write_text(content if isinstance(content, str) else json.dumps(content))
    return path


@pytest.fixture(scope="module")
def odd_json():
    return pp.to_json(odd_net())


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_element_solves_as_in_pandapower(variant):
    net = varied_net(variant)
    assert_same_flow(read_net(net, SETTINGS).feeder, net)


@pytest.mark.parametrize("name", ["create_cigre_network_mv", "case14", "case33bw"])
def test_other_peoples_nets_solve_as_in_pandapower(name):
    assert_same_flow(reading(name).feeder, fresh_net(name))


@pytest.mark.parametrize(
    ("name", "expected_kw"),
    [("mv_oberrhein", 1017.697), ("1-MV-rural--0-sw", 220.481), ("1-MV-urban--0-sw", 294.141)],
)
def test_loss_as_given(name, expected_kw):
    assert as_given(reading(name).feeder).loss_kw == pytest.approx(expected_kw, abs=1e-3)


def test_ids_names_zones_and_kinds_are_kept():
    feeder = read_net(odd_net(), SETTINGS).feeder
    switches, branches = by_id(feeder.switches), by_id(feeder.branches)
    assert feeder.open_ids == ("switch:6",)
    assert (switches["switch:6"].name, switches["switch:6"].element) == ("Mill Lane", "line:5")
    assert [switch.kind for switch in feeder.switches] == [
        "load_break",
        "load_break",
        "disconnector",
        "breaker",
    ]
    assert switches["switch:3"].element == "trafo3w:2:mv"
    assert [part.id for part in branches.values() if part.switchable] == ["switch:14"]
    assert branches["switch:14"].max_i_a == 400
    assert by_id(feeder.buses)["16"].area == "west"


def test_places_and_limits_are_kept():
    first = reading("mv_oberrhein").feeder.buses[0]
    assert [first.x, first.y] == json.loads(shared_net("mv_oberrhein").bus.geo.iloc[0])["coordinates"]
    assert {(bus.vmin_pu, bus.vmax_pu) for bus in reading("case33bw").feeder.buses[1:]} == {(0.9, 1.1)}


def test_lines_are_switches_in_a_net_without_line_switches():
    feeder = reading("case33bw").feeder
    assert feeder.open_ids == tuple(f"line:{index}" for index in range(32, 37))
    assert all(branch.switchable for branch in feeder.branches)
    assert read_net(varied_net("line out of service"), SETTINGS).feeder.open_ids == ("switch:6",)


def test_simbench_profiles_are_named():
    net, feeder = shared_net("1-MV-rural--0-sw"), reading("1-MV-rural--0-sw").feeder
    names = {name for load in feeder.loads for name in (load.profile, load.q_profile)}
    assert names <= set(net.profiles["load"])
    assert feeder.loads[0].q_profile == f"{net.load.profile.iloc[0]}_qload"
    assert {unit.profile for unit in feeder.generators} <= set(net.profiles["renewables"])


def add_controller(net):
    pp.control.ConstControl(net, "load", "p_mw", 0)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (set_cells("load", 1, const_z_p_percent=40.0), "voltage_dependent_load"),
        (set_cells("switch", 1, type="earthing"), "unknown_switch_type"),
        (set_cells("trafo", 4, leakage_reactance_ratio_hv=0.2), "leakage_split"),
        (set_cells("load", 4, p_mw=float("nan")), "bad_value"),
        (VARIANTS["tap of no type"], "tap_ignored"),
        (VARIANTS["dc link"], "loss_left_out"),
        (set_cells("line", 3, length_km=2500.0), "implausible_value"),
        (set_cells("load", 0, scaling=80.0), "implausible_value"),
        (set_cells("load", 3, p_mw=200.0), "implausible_value"),
        (VARIANTS["asymmetric load"], "unbalanced_model"),
        (add_controller, "controllers_ignored"),
        (lambda net: pp.set_user_pf_options(net, trafo_model="pi"), "options_ignored"),
        (lambda net: net.update(heat_pump=pd.DataFrame({"bus": [2]})), "unknown_table"),
    ],
)
def test_what_is_simplified_is_a_finding(change, code):
    net = odd_net()
    change(net)
    result = read_net(net, SETTINGS)
    assert warnings(result) == [code]
    assert result.feeder.approximate == (code == "unbalanced_model")


def test_all_problems_are_reported_at_once():
    net = odd_net()
    net.line.loc[3, "r_ohm_per_km"] = -1
    net.load.loc[0, "bus"] = 99
    net.sgen.loc[0, "p_mw"] = float("inf")
    net.trafo.loc[4, "vkr_percent"] = 50
    net.impedance.loc[0, "xtf_pu"] = 1
    net.switch.loc[6, "bus"] = 2
    net.line.loc[0, "x_ohm_per_km"] = -9999
    pp.create_gens(net, [5, 5], 0.1, vm_pu=[1.0, 1.01])
    pp.create_svc(net, 2, 1, -10, 1.0, 145)
    assert {(finding.element, finding.column) for finding in errors(read_net, net)} == {
        ("line:3", "line.r_ohm_per_km"),
        ("load:0", "load.bus"),
        ("sgen:0", "sgen.p_mw"),
        ("trafo:4", "trafo.vkr_percent"),
        ("impedance:0", "impedance.rtf_pu"),
        ("switch:6", "switch.bus"),
        ("line:0", "line.x_ohm_per_km"),
        (None, None),
        ("svc:0", None),
    }


def test_a_study_can_name_the_source():
    net = odd_net()
    net.ext_grid["bus"] = None
    assert errors(read_net, net)
    net.ext_grid["in_service"] = False
    assert errors(read_net, net)
    feeder = read_net(net, InputSettings(sources=[NamedSource(bus="50", vm_pu=1.02)])).feeder
    assert as_given(feeder).loss_kw == pytest.approx(loss_kw(run(odd_net())), abs=1e-3)


def test_tables_and_columns_that_are_not_used_are_named():
    net = odd_net()
    net.load["tariff"] = "night"
    pp.create_measurement(net, "v", "bus", 1.01, 0.01, 2)
    said = {finding.code: finding.cause for finding in read_net(net, SETTINGS).findings}
    assert "load (tariff)" in said["unused_column"]
    assert "measurement" in said["unused_table"]


def test_lines_without_a_switch_are_named_and_a_column_releases_them():
    net = fresh_net("case33bw")
    pp.create_switch(net, 6, 6, "l")
    net.line["switchable"] = pd.Series({8: True, 32: False}, dtype=object)
    result = read_net(net, SETTINGS)
    movable = [branch.id for branch in result.feeder.branches if branch.switchable]
    assert movable == [f"line:{index}" for index in (8, 33, 34, 35, 36)]
    assert {"lines_without_switches", "lines_as_ties"} <= {finding.code for finding in result.findings}


def test_a_file_reads_as_the_net_does(tmp_path, odd_json):
    from_file = read_json(saved(tmp_path, odd_json), SETTINGS)
    assert (from_file.feeder, from_file.format) == (read_net(odd_net(), SETTINGS).feeder, "pandapower")


def test_a_file_from_pandapower_2_is_read(tmp_path):
    net = odd_net()
    net.version = net.format_version = "2.14.11"
    unknown_then = ["tap_changer_type", "tap_dependency_table", "id_characteristic_table"]
    net.trafo = net.trafo.drop(columns=unknown_then).assign(tap_phase_shifter=False)
    net.trafo3w = net.trafo3w.drop(columns=unknown_then)
    net.load = net.load.drop(columns=net.load.filter(like="const_")).assign(const_z_percent=10.0)
    net.bus = net.bus.drop(columns="geo")
    net["bus_geodata"] = pd.DataFrame({"x": [7.0], "y": [48.0], "coords": [None]}, index=[16])
    result = read_json(saved(tmp_path, pp.to_json(net)), SETTINGS)
    in_version_3 = odd_net()
    in_version_3.load[["const_z_p_percent", "const_z_q_percent"]] = 10.0
    assert_same_flow(result.feeder, in_version_3)
    assert by_id(result.feeder.buses)["16"].y == 48


def test_what_a_file_names_is_neither_imported_nor_kept(tmp_path, odd_json, monkeypatch):
    (tmp_path / "named_in_file.py").write_text("class Control: ...")
    monkeypatch.syspath_prepend(tmp_path)
    named = {"_module": "named_in_file", "_class": "Control", "_object": "{}"}
    content = json.loads(odd_json)
    table = {"columns": ["object", "in_service"], "index": [0], "data": [[named, True]]}
    content["_object"]["controller"]["_object"] = json.dumps(table)
    content["_object"] |= {"extra": named, "std_types": {"line": {"mine": named}}}
    result = read_json(saved(tmp_path, content), SETTINGS)
    assert "named_in_file" not in sys.modules
    assert b"named_in_file" not in result.attachments[document.ATTACHMENT]


@pytest.mark.parametrize(
    ("spoil", "code"),
    [
        (lambda text: text[:5000], "bad_json"),
        (lambda text: "[" * 100_000, "bad_json"),
        (lambda text: '{"bus": 3}', "not_pandapower"),
        (lambda text: text.replace(f'"{pp.__version__}"', '"1.6.1"'), "unsupported_version"),
        (lambda text: text.replace("[50,1,2,", "[50,1,1,"), "bad_table"),
        (lambda text: text.replace('"f_hz": 60', '"f_hz": "high"'), "bad_value"),
        (lambda text: text + " " * 2**20, "too_large"),
    ],
)
def test_a_spoilt_file_is_refused_by_name(tmp_path, odd_json, monkeypatch, spoil, code):
    monkeypatch.setattr(document, "MAX_FILE_BYTES", 2**20)
    (finding,) = errors(read_json, saved(tmp_path, spoil(odd_json)))
    assert (finding.code, finding.file) == (code, "odd.json")


@given(st.data())
def test_any_cell_gives_a_feeder_or_an_input_error(odd_json, data):
    content = json.loads(odd_json)["_object"]
    name = data.draw(st.sampled_from(["bus", "line", "trafo", "trafo3w", "switch", "load", "shunt", "motor"]))
    table = json.loads(content[name]["_object"])
    row = data.draw(st.sampled_from(table["data"]))
    value = data.draw(st.sampled_from([None, "x", -1, 0, 1e308, 10**400, True, [], {"_module": "x"}]))
    row[data.draw(st.integers(0, len(row) - 1))] = value
    content[name]["_object"] = json.dumps(table)
    try:
        assert read_net(content, SETTINGS).feeder.buses
    except InputError as error:
        assert str(error)


@pytest.fixture(scope="module")
def controlled_json():
    return pp.to_json(controlled_net("discrete tap", "capacitor bank", "Q(U) as a spline", "DER cos phi"))


@settings(max_examples=100)
@given(st.data())
def test_any_setting_of_a_controller_gives_a_feeder_or_an_input_error(controlled_json, data):
    content = json.loads(controlled_json)["_object"]
    name = data.draw(st.sampled_from(["controller", "characteristic"]))
    table = json.loads(content[name]["_object"])
    saved_object = data.draw(st.sampled_from(table["data"]))[0]
    attributes = json.loads(saved_object["_object"])
    values = [None, "x", -1, 0, 1e308, 10**400, True, [], [[4]], [0, 0], {"_module": "x", "_object": "[1]"}]
    attributes[data.draw(st.sampled_from(sorted(attributes)))] = data.draw(st.sampled_from(values))
    saved_object["_object"] = json.dumps(attributes)
    content[name]["_object"] = json.dumps(table)
    try:
        assert read_net(content, SETTINGS).feeder.buses
    except InputError as error:
        assert str(error)
