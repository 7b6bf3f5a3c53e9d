"""Each class of equipment, against figures worked out from the standard's definitions."""

import cmath
import math

import numpy as np
import pytest

from tests.cim.sets import Equipment, File, by_id, errors, read, said, solved


def test_a_switchs_class_says_whether_it_may_be_operated(tmp_path):
    breaking = [
        "Breaker",
        "DisconnectingCircuitBreaker",
        "Recloser",
        "LoadBreakSwitch",
        "Sectionaliser",
        "Switch",
    ]
    others = ["Fuse", "Disconnector", "Jumper", "GroundDisconnector"]
    equipment = Equipment().put("Breaker", "locked", "az", normalOpen=False, locked=True)
    for kind, node in zip(breaking + others, "bcdefghijk", strict=True):
        equipment.put(kind, kind, "a" + node, normalOpen=False)
    switches = read(equipment.save(tmp_path)).feeder.switches
    assert len(switches) == 11
    assert {switch.id for switch in switches if switch.operable} == set(breaking)


def test_lines_of_every_kind(tmp_path):
    equipment = Equipment(20_000).line("ab", None, None, length=500, PerLengthImpedance="#type")
    equipment.add("PerLengthSequenceImpedance", "type", r=2e-4, x=1e-4, bch=1e-7)
    equipment.put("SeriesCompensator", "series", "bc", r=0, x=-2).put("EquivalentBranch", "e", "cd", r=3, x=4)
    equipment.node("f", 10_000).put("EquivalentBranch", "across", "df", r=4, x=8)
    feeder = read(equipment.save(tmp_path)).feeder
    figures = np.array([(line.r_ohm, line.x_ohm, line.b_us) for line in feeder.branches])
    assert figures == pytest.approx(np.array([(0.1, 0.05, 50), (0, -2, 0), (3, 4, 0)]))
    (across,) = feeder.transformers
    assert across.r_percent / 100 * 20**2 / across.sn_mva == pytest.approx(4)
    assert not feeder.approximate


@pytest.mark.parametrize("phases", ["A", "AC", "ABC", "AN", "ABCN"])
@pytest.mark.parametrize("numbered", [False, True])
def test_a_reduced_line_loses_what_its_conductors_do(tmp_path, phases, numbered):
    size, live = len(phases), phases.replace("N", "")
    ohm = np.full((size, size), 0.1 + 0.3j) + np.diag([0.2 + 0.4j, 0.3 + 0.5j, 0.2 + 0.5j, 0.6 + 0.6j][:size])
    equipment = Equipment(10_000).line("ab", None, None, length=1, PerLengthImpedance="#m")
    equipment.add("PerLengthPhaseImpedance", "m", conductorCount=size)
    for number, (column, row) in enumerate(zip(*np.triu_indices(size), strict=True), start=1):
        place = {"sequenceNumber": number} if numbered else {"row": row + 1, "column": column + 1}
        cell = ohm[row, column]
        equipment.add(
            "PhaseImpedanceData", f"m{number}", PhaseImpedance="#m", r=cell.real, x=cell.imag, **place
        )
    for number, phase in enumerate(phases, start=1):
        equipment.add(
            "ACLineSegmentPhase", phase, ACLineSegment="#ab", phase=f"#K.{phase}", sequenceNumber=number
        )
    feeder = read(equipment.save(tmp_path)).feeder

    # One ampere in each of three phases carries what 3/n amperes do in each of n.
    amperes = [cmath.rect(3 / len(live), -2 * math.pi / 3 * "ABC".index(phase)) for phase in live]
    if "N" in phases:
        amperes.append(-(ohm[-1, :-1] @ amperes) / ohm[-1, -1])
    (line,) = feeder.branches
    assert 3 * complex(line.r_ohm, line.x_ohm) == pytest.approx(np.conj(amperes) @ ohm @ amperes)
    assert (line.phases, feeder.approximate) == (len(live), True)


def test_no_tie_may_feed_through_a_single_phase_lateral(tmp_path):
    equipment = Equipment().line("ab").line("bc").line("ad").line("ae")
    equipment.add("ACLineSegmentPhase", "only", ACLineSegment="#bc", phase="#K.A")
    equipment.put("Breaker", "lateral", "cd", open=True).put("Breaker", "trunk", "be", open=True)
    assert [switch.id for switch in read(equipment.save(tmp_path)).feeder.switches if switch.operable] == [
        "trunk"
    ]


def test_injections_follow_the_load_sign_convention(tmp_path):
    equipment = Equipment().put("PowerElectronicsConnection", "pv", "a", p=-1, q=0.2)
    equipment.put("AsynchronousMachine", "motor", "a", p=2, q=1).put(
        "EquivalentInjection", "in", "a", p=-3, q=0
    )
    equipment.put("StaticVarCompensator", "svc", "a", q=-4).put("VsConverter", "dc", "a", p=5, q=0)
    equipment.put("NonConformLoad", "zip", "a", p=6, q=0, LoadResponse="#r").put("StationSupply", "none", "a")
    reading = read(equipment.add("LoadResponseCharacteristic", "r", pConstantImpedance=1).save(tmp_path))
    fed = {unit.id: complex(unit.p_kw, unit.q_kvar) for unit in reading.feeder.generators}
    assert fed == {"pv": 1000 - 200j, "in": 3000, "svc": 4000j}
    assert {load.id: load.p_kw for load in reading.feeder.loads} == {
        "motor": 2e3,
        "dc": 5e3,
        "zip": 6e3,
        "none": 0,
    }
    assert by_id(reading.feeder.loads)["zip"].const_z_p_percent == 100
    assert "none" in said(reading, "cim_no_power")


def test_shunts_of_every_kind(tmp_path):
    equipment = Equipment().put("LinearShuntCompensator", "bank", "a", bPerSection=1e-3, sections=2, nomU=21)
    equipment.put("NonlinearShuntCompensator", "steps", "a", normalSections=2)
    for number, b in enumerate((1e-3, 2e-3, 4e-3), start=1):
        place = {"NonlinearShuntCompensator": "#steps", "sectionNumber": number}
        equipment.add("NonlinearShuntCompensatorPoint", f"p{number}", b=b, **place)
    shunts = read(equipment.put("EquivalentShunt", "rest", "a", g=1e-4, b=-1e-3).save(tmp_path)).feeder.shunts
    taken = {shunt.id: complex(shunt.p_kw, shunt.q_kvar) for shunt in shunts}
    assert taken == pytest.approx({"bank": -800j, "steps": -1200j, "rest": 40 + 400j})


@pytest.mark.parametrize("whole", [{}, {"bPerSection": 1e-3}])
def test_a_bank_may_be_switched_by_phase(tmp_path, whole):
    equipment = Equipment().put("LinearShuntCompensator", "bank", "a", **whole)
    for phase, sections in zip("ABC", (1, 1, 0), strict=True):
        pole = {"ShuntCompensator": "#bank", "bPerSection": 1e-3, "sections": sections}
        equipment.add("LinearShuntCompensatorPhase", phase, **pole)
    assert read(equipment.save(tmp_path)).feeder.shunts[0].q_kvar == pytest.approx(-400 * 2 / 3)


def test_limits_are_found_wherever_their_sets_hang(tmp_path):
    equipment = Equipment().line("ab").line("bc").line("cd").put("BusbarSection", "bar", "b")
    types = {
        "patl": {"limitType": "#K.patl"},
        "tatl": {"acceptableDuration": 600},
        "low": {"direction": "#K.low"},
    }
    for name, values in types.items():
        equipment.add("OperationalLimitType", name, **values)
    limits = [
        ("CurrentLimit", {"Terminal": "#ab.1"}, "patl", 300),
        ("CurrentLimit", {"Terminal": "#ab.2"}, "patl", 250),
        ("CurrentLimit", {"Terminal": "#cd.1"}, "tatl", 500),
        ("ApparentPowerLimit", {"Equipment": "#bc"}, "patl", 2 * 3**0.5),
        ("VoltageLimit", {"Terminal": "#bar.1"}, "low", 18.4),
    ]
    for number, (kind, holder, limit_type, value) in enumerate(limits):
        equipment.add("OperationalLimitSet", f"set{number}", **holder)
        links = {"OperationalLimitSet": f"#set{number}", "OperationalLimitType": f"#{limit_type}"}
        equipment.add(kind, f"limit{number}", value=value, **links)
    feeder = read(equipment.add("VoltageLevel", "#b.level", highVoltageLimit=22).save(tmp_path)).feeder
    assert [line.max_i_a for line in feeder.branches] == [250, pytest.approx(100), 500]
    assert [(bus.id, bus.vmin_pu, bus.vmax_pu) for bus in feeder.buses if bus.vmin_pu] == [("b", 0.92, 1.1)]


def test_a_lines_route_places_its_ends_and_their_bays(tmp_path):
    equipment = Equipment().line("ab").put("Fuse", "f", "bc", open=False)
    equipment.add("Location", "route", PowerSystemResources="#ab")
    for number, x in ((3, 10.3), (1, 10.1), (2, 10.2)):
        place = {"xPosition": x, "yPosition": 50}
        equipment.add("PositionPoint", f"p{number}", Location="#route", sequenceNumber=number, **place)
    assert {bus.id: bus.x for bus in read(equipment.save(tmp_path)).feeder.buses} == {
        "a": 10.1,
        "b": 10.3,
        "c": 10.3,
    }


def test_nominal_voltages_are_equal_along_a_line(tmp_path):
    reading = read(Equipment(380).node("b", 400).line("ab").line("ac").save(tmp_path))
    assert {bus.vn_kv for bus in reading.feeder.buses} == {380}
    assert "ConnectivityNode b" in said(reading, "cim_voltage_aligned")
    (error,) = errors(Equipment().node("b", 10).line("ab").line("ac").save(tmp_path))
    assert (error.code, error.element) == ("cim_voltage_mismatch", "b")


def test_a_switch_within_one_topological_node_keeps_its_identity(tmp_path):
    equipment = Equipment(node_class="TopologicalNode").put("Breaker", "s", "aa", open=False)
    reading = read(equipment.save(tmp_path))
    assert [(switch.id, switch.operable) for switch in reading.feeder.switches] == [("s", False)]
    assert "Breaker s" in said(reading, "cim_ends_at_one_node")


def test_unknown_equipment_is_an_error_unless_it_cannot_matter(tmp_path):
    equipment = Equipment().line("ab").put("FrequencyConverter", "live", "bc").put("Widget", "far", "xy")
    assert [(e.code, e.element) for e in errors(equipment.save(tmp_path))] == [
        ("cim_unknown_equipment", "live")
    ]
    reading = read(equipment.add("Equipment", "#live", inService=False).save(tmp_path))
    assert "FrequencyConverter live, Widget far" in said(reading, "cim_unknown_equipment")


def test_what_is_missing_is_named(tmp_path):
    equipment = Equipment().line("ab", None, None).put("Breaker", "s", "b").add("ConformLoad", "lost", p=1)
    found = {(error.code, error.element) for error in errors(equipment.save(tmp_path))}
    assert found == {("cim_no_impedance", "ab"), ("cim_terminal_count", "s"), ("cim_terminal_count", "lost")}
    only_eq = File().add("Breaker", "s").add("Terminal", "t", ConductingEquipment="#s")
    assert "TP file" in errors(only_eq.save(tmp_path))[0].fix


def test_a_missing_boundary_node_still_joins_its_lines(tmp_path):
    equipment = Equipment()
    equipment.nodes.add("x")
    reading = read(equipment.line("ax").line("xb").put("ConformLoad", "load", "b", p=1).save(tmp_path))
    assert solved(reading.feeder).load_kw == 1000
    assert by_id(reading.feeder.buses)["x"].vn_kv == 20
    assert said(reading, "cim_missing_node")
