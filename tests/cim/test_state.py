"""Which profile gives the state, which units it is in, and what holds the voltage."""

import pytest

from tests.cim.sets import SSH, Equipment, File, by_id, errors, read, said, solved


def grid():
    equipment = Equipment().line("ab").put("Breaker", "s", "bc", normalOpen=True)
    return equipment.put("EnergyConsumer", "load", "b", pfixed=1, qfixed=0.1)


def ssh(model="old", supersedes=None, is_open=True):
    return (
        File(model, SSH, supersedes)
        .add("Breaker", "#s", open=is_open)
        .add("EnergyConsumer", "#load", p=3, q=0)
    )


def test_state_comes_from_ssh_else_sv_else_eq(tmp_path):
    def state():
        reading = read(tmp_path)
        return reading.feeder.switches[0].closed, reading.feeder.loads[0].p_kw, said(reading, "cim_state")

    grid().save(tmp_path)
    assert state()[:2] == (False, 1000)
    assert "Switch states come from the normal values in EQ" in state()[2]
    solution = File("sv").add("SvSwitch", "v1", Switch="#s", open=False)
    solution.add("SvPowerFlow", "v2", Terminal="#load.1", p=2, q=0).save(tmp_path, "sv.xml")
    assert state()[:2] == (True, 2000)
    assert "Switch states come from SV" in state()[2]
    ssh().save(tmp_path, "a.xml")
    assert state()[:2] == (False, 3000)
    assert "Switch states come from SSH" in state()[2]


@pytest.mark.parametrize(("text", "closed"), [("TRUE", False), (" 1 ", False), ("False", True), ("0", True)])
def test_booleans_in_any_spelling(tmp_path, text, closed):
    ssh(is_open=text).save(grid().save(tmp_path), "ssh.xml")
    assert read(tmp_path).feeder.switches[0].closed is closed


def test_two_ssh_files_that_disagree_need_one_to_supersede_the_other(tmp_path):
    ssh().save(grid().save(tmp_path), "z.xml")
    ssh("new", is_open=False).save(tmp_path, "a.xml")
    assert [error.code for error in errors(tmp_path)] == ["cim_conflict"]
    ssh("new", "old", is_open=False).save(tmp_path, "a.xml")
    assert read(tmp_path).feeder.switches[0].closed


def test_disconnected_terminals_and_equipment_out_of_service(tmp_path):
    equipment = grid().line("ad", bch=1e-4).line("bd").line("ac").line("ae")
    state = ssh(is_open=False).add("ACLineSegment", "#ae", inService=False)
    for terminal in ("ad.2", "ac.1", "ac.2", "s.1", "load.1"):
        state.add("Terminal", f"#{terminal}", connected=False)
    feeder = read(state.save(equipment.save(tmp_path), "ssh.xml")).feeder
    stand_in = by_id(feeder.switches)["ad.2"]
    assert (stand_in.bus, stand_in.element, stand_in.operable) == ("d", "ad", False)
    assert set(feeder.open_ids) == {"ad.2", "ac", "s"}
    assert not any(branch.switchable for branch in feeder.branches)
    assert not feeder.loads[0].in_service
    assert not by_id(feeder.branches)["ae"].in_service
    assert solved(feeder).i_a["ad"] == pytest.approx(1e-4 * 20e3 / 3**0.5, rel=1e-3)


@pytest.mark.parametrize(
    ("voltage", "power", "vn_kv", "p_kw"),
    [
        (20, 2, 20, 2000),
        (20_000, 2e6, 20, 2000),
        (400, 5000, 0.4, 5),
        (400, 300, 400, 3e5),
        (0.4, 0.005, 0.4, 5),
    ],
)
def test_units_are_told_by_size(tmp_path, voltage, power, vn_kv, p_kw):
    feeder = read(Equipment(voltage).put("EnergyConsumer", "load", "a", p=power).save(tmp_path)).feeder
    assert (feeder.buses[0].vn_kv, feeder.loads[0].p_kw) == pytest.approx((vn_kv, p_kw))


def test_an_energy_source_is_a_slack_or_a_generator(tmp_path):
    equipment = Equipment(20_000, source=False).line("ab")
    equipment.put("EnergySource", "slack", "a", voltageMagnitude=20_600, voltageAngle=0.5235987756)
    equipment.put("EnergySource", "pv", "b", voltageMagnitude=20_000, activePower=-5e5, reactivePower=1e5)
    feeder = read(equipment.save(tmp_path)).feeder
    assert [(s.id, s.vm_pu, s.va_degree) for s in feeder.sources] == [
        ("slack", pytest.approx(1.03), pytest.approx(30))
    ]
    assert [(g.id, g.p_kw, g.q_kvar) for g in feeder.generators] == [
        ("pv", pytest.approx(500), pytest.approx(-100))
    ]


def test_an_energy_source_stands_behind_its_impedance(tmp_path):
    equipment = Equipment(10_000, source=False).put(
        "EnergySource", "slack", "a", voltageMagnitude=1e4, r=1, x=0
    )
    feeder = read(equipment.put("EnergyConsumer", "load", "a", p=1e6).save(tmp_path)).feeder
    assert solved(feeder).vm_pu["a"] == pytest.approx(0.5 + (0.25 - 0.01) ** 0.5)


def with_machine(equipment):
    equipment.add("RegulatingControl", "c", mode="#Kind.voltage", targetValue=20.4, Terminal="#m.1")
    return equipment.line("ab").put("SynchronousMachine", "m", "b", p=-2, q=-1, RegulatingControl="#c")


def test_a_regulating_machine_holds_the_voltage_only_where_nothing_else_does(tmp_path):
    reading = read(with_machine(Equipment()).save(tmp_path))
    assert [(g.p_kw, g.q_kvar) for g in reading.feeder.generators] == [(2000, 1000)]
    assert reading.feeder.generators[0].target_vm_pu == pytest.approx(1.02)
    reading = read(with_machine(Equipment(source=False)).save(tmp_path))
    assert [(s.bus, s.vm_pu) for s in reading.feeder.sources] == [("b", pytest.approx(1.02))]
    assert "SynchronousMachine m" in said(reading, "cim_source_chosen")
    feeder = read(tmp_path, "a").feeder
    assert ([s.bus for s in feeder.sources], [g.id for g in feeder.generators]) == (["a"], ["m"])


def test_each_substation_behind_an_open_tie_keeps_its_infeed(tmp_path):
    equipment = grid().put("ExternalNetworkInjection", "second", "c", p=-1, q=0)
    assert [source.id for source in read(equipment.save(tmp_path)).feeder.sources] == ["grid", "second"]


def test_a_source_is_named_by_busbar_node_or_topological_node(tmp_path):
    equipment = Equipment(source=False).line("ab").line("bc").put("BusbarSection", "bar", "b", name="Main")
    equipment.add("TopologicalNode", "tn", name="Top").add("ConnectivityNode", "#c", TopologicalNode="#tn")
    equipment.put("BusbarSection", "x", "a", name="Twin").put("BusbarSection", "y", "c", name="Twin").save(
        tmp_path
    )
    for label, bus in {"Main": "b", "_bar": "b", "a": "a", "Top": "c", "tn": "c"}.items():
        assert [source.bus for source in read(tmp_path, label).feeder.sources] == [bus]
    assert [error.code for error in errors(tmp_path, "Twin", "Nowhere")] == ["ambiguous_name", "unknown_bus"]


@pytest.mark.parametrize(
    ("enabled", "solved_q", "q_kvar"), [(True, -0.7, 700), (True, None, 100), (False, -0.7, 100)]
)
def test_a_regulating_machine_keeps_its_solved_reactive_power(tmp_path, enabled, solved_q, q_kvar):
    equipment = Equipment().line("ab").add("RegulatingControl", "control", enabled=enabled, targetValue=20.4)
    equipment.put("SynchronousMachine", "g", "b", p=-1, q=-0.1, RegulatingControl="#control")
    reading = read(equipment.add("SvPowerFlow", "flow", Terminal="#g.1", p=-1, q=solved_q).save(tmp_path))
    assert reading.feeder.generators[0].q_kvar == pytest.approx(q_kvar)
    assert bool(reading.feeder.generators[0].target_vm_pu) == enabled


def test_a_switch_with_no_state_of_its_own_has_the_normal_one_of_its_poles(tmp_path):
    equipment = Equipment().line("ab").put("Recloser", "tie", "ab")
    for phase in "ABC":
        equipment.add("SwitchPhase", phase, Switch="#tie", phaseSide1=f"#K.{phase}", normalOpen=True)
    assert read(equipment.save(tmp_path)).feeder.open_ids == ("tie",)
