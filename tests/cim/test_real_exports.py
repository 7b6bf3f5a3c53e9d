"""Other people's exports, against their own solutions and against pandapower's reader."""

import warnings

import pytest
from lxml import etree

import hsop
from adapters.cim.record import bare_id
from adapters.verification.solve import solve_state
from schemas.findings import InputError
from schemas.study import Study
from tests.cim.sets import read, said


def given(feeder):
    return hsop.check(feeder, Study()).given


def voltages_pu(plan):
    return dict(zip(plan.buses.id, plan.buses.vm_pu, strict=True))


@pytest.fixture(scope="module")
def simbench(shared):
    return read(shared / "cim/simbench-hvmv").feeder


def test_neplan_gives_the_voltages_of_its_own_solution(shared):
    reading = read(shared / "cim/cigre-mv-neplan")
    tree = etree.parse(next((shared / "cim/cigre-mv-neplan").glob("*SV.xml")))
    theirs_kv = {
        bare_id(*voltage.find("{*}SvVoltage.TopologicalNode").values()): float(
            voltage.findtext("{*}SvVoltage.v")
        )
        for voltage in tree.iter("{*}SvVoltage")
    }
    theirs = {bus.id: theirs_kv[bus.id] / bus.vn_kv for bus in reading.feeder.buses}
    plan = given(reading.feeder)
    assert len(theirs) == 15
    assert voltages_pu(plan) == pytest.approx(theirs, abs=1e-4)
    assert plan.loss_kw == pytest.approx(321.37, abs=0.02)
    assert "Loads and generation come from SV (18)" in said(reading, "cim_state")
    assert {branch.max_i_a for branch in reading.feeder.branches} >= {320, 410}


def test_simbench_gives_the_voltages_of_pandapowers_reader(shared, simbench):
    import pandapower
    from pandapower.converter.cim.cim2pp.from_cim import from_cim

    with warnings.catch_warnings(action="ignore"):
        net = from_cim(file_list=[str(file) for file in (shared / "cim/simbench-hvmv").glob("*.zip")])
        pandapower.runpp(net, numba=False)
    theirs = dict(zip(map(bare_id, net.bus.origin_id), net.res_bus.vm_pu, strict=True))
    ours = voltages_pu(given(simbench))
    assert len(ours) == net.res_bus.vm_pu.count() > 400
    assert ours == pytest.approx({bus: theirs[bus] for bus in ours}, abs=1e-4)
    assert (len(simbench.sources), len(simbench.generators)) == (3, 205)


def test_digin_keeps_every_switch_and_names_the_data_that_has_no_solution(shared):
    reading = read(shared / "cim/digin10-cgmes3")
    assert len(reading.feeder.switches) == 60
    assert sum(switch.kind == "fuse" and not switch.operable for switch in reading.feeder.switches) == 29
    assert "TELEMA2 04 Br12" in said(reading, "cim_two_classes")
    with pytest.raises(InputError):
        given(reading.feeder)
    named = {finding.element for finding in reading.findings if finding.code == "implausible_impedance"}
    assert "132 FROLAND-T_ENGENE ACLS 1" in said(reading, "implausible_impedance")
    mended = tuple(
        line.model_copy(update={"r_ohm": line.r_ohm / 1e3, "x_ohm": line.x_ohm / 1e3})
        if line.id in named
        else line
        for line in reading.feeder.branches
    )
    assert given(reading.feeder.model_copy(update={"branches": mended})).vmin_pu > 0.8


def test_ieee123_comes_near_opendss(shared):
    feeder = read(shared / "cim/ieee123-cim100/IEEE123.xml").feeder
    plan = given(feeder)
    assert feeder.approximate
    assert plan.load_kw == pytest.approx(3490)
    assert plan.loss_kw == pytest.approx(95.98, rel=0.15)
    ties = {switch.name: (switch.phases, switch.operable) for switch in feeder.switches if not switch.closed}
    assert ties == {"sw7": (3, True), "sw8": (1, False)}
    assert sorted(-shunt.q_kvar for shunt in feeder.shunts) == pytest.approx([50, 50, 50, 600], rel=1e-3)


def test_ieee13_has_tanks_a_split_phase_and_inverters(shared):
    feeder = read(shared / "cim/ieee13-cim100").feeder
    units = {transformer.name: transformer for transformer in feeder.transformers}
    assert units["tpoletop"].vn_to_kv == pytest.approx(0.208, rel=1e-3)
    assert units["tpoletop"].phases == 1
    assert max(unit.to_tap_ratio for unit in units.values()) == pytest.approx(1 + 0.00625 * (10 + 8 + 11) / 3)
    assert max(unit.p_kw for unit in feeder.generators) == pytest.approx(240)
    assert given(feeder).loss_kw == pytest.approx(
        solve_state(feeder, Study(), feeder.open_ids).loss_kw, abs=1e-3
    )
