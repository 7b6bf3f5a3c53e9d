"""Transformers, by the voltages that they give."""

import cmath
import math

import pytest

from tests.cim.sets import Equipment, by_id, errors, read, said, solved

HIGH = {"ratedU": 110, "ratedS": 40, "r": 1.21, "x": 36.3}
LOW = {"ratedU": 21, "ratedS": 40, "r": 0, "x": 0}
STEPS = {"lowStep": -10, "highStep": 10, "neutralStep": 0, "step": 4}


def two_windings(high=HIGH, low=LOW):
    return Equipment(110).node("b", 20).transformer("ab", high, low)


def no_load_voltage(folder):
    result = solved(read(folder).feeder)
    return cmath.rect(result.vm_pu["b"], math.radians(result.va_degree["b"]))


def test_impedance_may_be_stated_at_either_end_or_between_them(tmp_path):
    refer = (21 / 110) ** 2
    unstated = {"r": None, "x": None}
    forms = [
        two_windings(HIGH | {"g": 2e-6, "b": -3e-6}),
        two_windings(
            HIGH | unstated,
            LOW | {"r": 1.21 * refer, "x": 36.3 * refer, "g": 2e-6 / refer, "b": 3e-6 / refer},
        ),
        two_windings(HIGH | unstated, LOW | unstated)
        .add(
            "TransformerMeshImpedance", "z", FromTransformerEnd="#w1", ToTransformerEnd="#w2", r=1.21, x=36.3
        )
        .add("TransformerCoreAdmittance", "y", TransformerEnd="#w1", g=2e-6, b=3e-6),
    ]
    for form in forms:
        (unit,) = read(form.save(tmp_path)).feeder.transformers
        figures = unit.r_percent, unit.x_percent, unit.iron_loss_kw, unit.magnetising_kvar
        assert figures == pytest.approx((0.4, 12, 24.2, 36.3))


def test_the_clock_makes_the_low_side_lag(tmp_path):
    two_windings(low=LOW | {"phaseAngleClock": 5}).save(tmp_path)
    assert no_load_voltage(tmp_path) == pytest.approx(cmath.rect(1.05, math.radians(-150)))


@pytest.mark.parametrize("end", [1, 2])
@pytest.mark.parametrize(
    ("kind", "values", "ratio"),
    [
        ("RatioTapChanger", {"stepVoltageIncrement": 1.5}, 1.06),
        ("PhaseTapChangerLinear", {"stepPhaseShiftIncrement": 2}, cmath.rect(1, math.radians(8))),
        ("PhaseTapChangerSymmetrical", {"voltageStepIncrement": 2}, (1 + 0.04j) / (1 - 0.04j)),
        ("PhaseTapChangerAsymmetrical", {"voltageStepIncrement": 2, "windingConnectionAngle": 90}, 1 + 0.08j),
    ],
)
def test_a_tap_changer_scales_and_turns_its_own_winding(tmp_path, end, kind, values, ratio):
    two_windings().add(kind, "tap", TransformerEnd=f"#w{end}", **STEPS, **values).save(tmp_path)
    assert no_load_voltage(tmp_path) == pytest.approx(1.05 * (ratio if end == 2 else 1 / ratio))


@pytest.mark.parametrize(
    ("kind", "name"), [("RatioTapChanger", "Ratio"), ("PhaseTapChangerTabular", "Phase")]
)
def test_a_table_sets_ratio_angle_and_impedance(tmp_path, kind, name):
    table, angle = {f"{name}TapChangerTable": "#table"}, 3 if name == "Phase" else None
    equipment = two_windings().add(
        kind, "tap", TransformerEnd="#w1", stepVoltageIncrement=9, **STEPS, **table
    )
    equipment.add(f"{name}TapChangerTable", "table")
    for step, ratio in ((3, 1.01), (4, 1.02)):
        equipment.add(
            f"{name}TapChangerTablePoint", f"p{step}", step=step, ratio=ratio, angle=angle, x=10, **table
        )
    (unit,) = read(equipment.save(tmp_path)).feeder.transformers
    assert (unit.from_tap_ratio, unit.shift_degree, unit.x_percent) == pytest.approx((1.02, angle or 0, 13.2))


def test_three_windings_agree_with_pandapowers_model(tmp_path):
    import pandapower as pp

    net = pp.create_empty_network()
    buses = [pp.create_bus(net, kv) for kv in (110, 20, 10)]
    pp.create_ext_grid(net, buses[0])
    pp.create_loads(net, buses[1:], p_mw=[20, 8], q_mvar=[5, 2])
    pp.create_transformer3w_from_parameters(
        net, *buses, 110, 21, 10.5, 40, 40, 40, 10, 6, 17, 0.3, 0.3, 0.4, 0, 0, shift_lv_degree=150,
        tap_side="hv", tap_step_percent=1.5, tap_pos=4, tap_neutral=0, tap_changer_type="Ratio",
    )  # fmt: skip
    pp.runpp(net, numba=False)

    ends = [{"ratedU": 110}, {"ratedU": 21}, {"ratedU": 10.5, "phaseAngleClock": 5}]
    equipment = (
        Equipment(110).node("b", 20).node("c", 10).transformer("abc", *(e | {"ratedS": 40} for e in ends))
    )
    for near, far, kv, vk, vkr in ((1, 2, 110, 10, 0.3), (2, 3, 21, 6, 0.3), (1, 3, 110, 17, 0.4)):
        ohm = complex(vkr, math.sqrt(vk**2 - vkr**2)) / 100 * kv**2 / 40
        pair = {"FromTransformerEnd": f"#w{near}", "ToTransformerEnd": f"#w{far}"}
        equipment.add("TransformerMeshImpedance", f"z{near}{far}", r=ohm.real, x=ohm.imag, **pair)
    equipment.add("RatioTapChanger", "tap", TransformerEnd="#w1", stepVoltageIncrement=1.5, **STEPS)
    equipment.put("ConformLoad", "l1", "b", p=20, q=5).put("ConformLoad", "l2", "c", p=8, q=2)
    feeder = read(equipment.save(tmp_path)).feeder
    result = solved(feeder)
    assert [result.vm_pu[bus] for bus in "abc"] == pytest.approx(list(net.res_bus.vm_pu), abs=1e-6)
    assert [result.va_degree[bus] for bus in "abc"] == pytest.approx(list(net.res_bus.va_degree), abs=1e-4)
    assert list(by_id(feeder.transformers)) == ["w1", "w2", "w3"]


def regulators(phases, volts, steps):
    """Single-phase units of 1 MVA and 2 %, each a PowerTransformer of its own."""
    equipment = Equipment(4160).add("TransformerTankInfo", "info")
    for number in (1, 2):
        rating = {"ratedU": volts, "ratedS": 1e6, "r": 0, "endNumber": number}
        equipment.add("TransformerEndInfo", f"i{number}", TransformerTankInfo="#info", **rating)
    equipment.add(
        "ShortCircuitTest", "test", EnergisedEnd="#i1", GroundedEnds="#i2", leakageImpedance=volts**2 / 5e7
    )
    for phase, step in zip(phases, steps, strict=True):
        equipment.put("PowerTransformer", phase, "ab")
        equipment.add(
            "TransformerTank", f"k{phase}", PowerTransformer=f"#{phase}", TransformerTankInfo="#info"
        )
        for number in (1, 2):
            links = {"TransformerTank": f"#k{phase}", "Terminal": f"#{phase}.{number}"}
            equipment.add(
                "TransformerTankEnd", f"{phase}{number}", endNumber=number, phases=f"#K.{phase}", **links
            )
        tap = STEPS | {"step": step, "stepVoltageIncrement": 1}
        equipment.add("RatioTapChanger", f"tap{phase}", TransformerEnd=f"#{phase}2", **tap)
    return equipment


def test_regulators_on_separate_phases_make_one_bank(tmp_path):
    reading = read(regulators(["AN", "BN", "CN"], 4160 / 3**0.5, [1, 2, 6]).save(tmp_path))
    (bank,) = reading.feeder.transformers
    figures = bank.sn_mva, bank.x_percent, bank.vn_to_kv, bank.to_tap_ratio, bank.phases
    assert figures == pytest.approx((3, 2, 4.16, 1.03, 3))
    assert "kBN" in said(reading, "cim_bank")


def test_the_common_wire_does_not_short_an_open_delta_regulator(tmp_path):
    equipment = regulators(["AB", "BC"], 4160, [4, 6]).line("ab", 1e-3, 0)
    equipment.add("ACLineSegmentPhase", "wire", ACLineSegment="#ab", phase="#K.B").save(tmp_path)
    assert no_load_voltage(tmp_path) == pytest.approx(1.05)


def test_a_transformer_with_no_impedance_is_named(tmp_path):
    (error,) = errors(two_windings({"ratedU": 110}, {"ratedU": 20}).save(tmp_path))
    assert (error.code, error.element) == ("cim_no_impedance", "t")
