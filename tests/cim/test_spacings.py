"""Lines given by wires and spacings, against OpenDSS with Carson's earth on the same geometry."""

import pytest

from tests.cim.sets import Equipment, errors, read, said

BARE = {"gmr": 0.00743712, "radius": 0.0091567, "rAC50": 1.9014e-4, "ratedCurrent": 530}
CONCENTRIC = {
    **{"gmr": 0.00521208, "rAC25": 2.5476e-4, "diameterOverCore": 0.015748},
    **{"diameterOverInsulation": 0.026924, "diameterOverNeutral": 0.032766, "neutralStrandCount": 13},
    **{"neutralStrandRadius": 0.00081407, "neutralStrandGmr": 6.3398e-4, "neutralStrandRDC20": 0.00923979},
}
TAPED = {
    **{"gmr": 0.00338328, "radius": 0.0046736, "rAC50": 6.0273e-4, "diameterOverCore": 0.009652},
    **{"diameterOverInsulation": 0.020828, "diameterOverScreen": 0.022098, "tapeThickness": 0.000127},
    "tapeLap": 20,
}
POLE = {"A": (-1.2192, 8.5344), "B": (-0.4572, 8.5344), "C": (0.9144, 8.5344), "N": (0, 7.3152)}
TRENCH = {"A": (-0.1524, -1.2192), "B": (0, -1.2192), "C": (0.1524, -1.2192)}


def one_kilometre(kind, wire, places, numbered=True):
    equipment = Equipment(12_470).line("ab", None, None, length=1000, WireSpacingInfo="#spacing")
    equipment.add(kind, "wire", **wire).add("WireSpacingInfo", "spacing")
    for number, (phase, (x, y)) in enumerate(places.items(), start=1):
        own = {"phase": f"#SinglePhaseKind.{phase}"}
        link = {"sequenceNumber": number} if numbered else own
        equipment.add("ACLineSegmentPhase", phase, ACLineSegment="#ab", WireInfo="#wire", **own | link)
        equipment.add("WirePosition", f"at{phase}", WireSpacingInfo="#spacing", xCoord=x, yCoord=y, **link)
    return equipment


@pytest.mark.parametrize("numbered", [True, False])
@pytest.mark.parametrize(
    ("kind", "wire", "places", "opendss"),
    [
        ("OverheadWireInfo", BARE, POLE, (0.19017, 0.38958, 4.3007)),
        ("ConcentricNeutralCableInfo", CONCENTRIC, TRENCH, (0.30286, 0.25795, 89.945)),
        ("TapeShieldCableInfo", TAPED, TRENCH, (0.61681, 0.30353, 62.717)),
    ],
)
def test_a_line_has_the_impedance_that_opendss_gives_it(tmp_path, kind, wire, places, opendss, numbered):
    reading = read(one_kilometre(kind, wire, places, numbered).save(tmp_path))
    (line,) = reading.feeder.branches
    assert (line.r_ohm, line.x_ohm, line.b_us) == pytest.approx(opendss, rel=2e-3)
    assert line.max_i_a == wire.get("ratedCurrent")
    assert reading.feeder.approximate
    assert "60 Hz" in said(reading, "cim_frequency_assumed")


def test_reactance_follows_the_models_frequency(tmp_path):
    equipment = one_kilometre("OverheadWireInfo", BARE, POLE).add("BaseFrequency", "f", frequency=50)
    reading = read(equipment.save(tmp_path))
    assert reading.feeder.branches[0].x_ohm == pytest.approx(0.38958 * 50 / 60, rel=1e-3)
    assert not said(reading, "cim_frequency_assumed")


@pytest.mark.parametrize(
    ("wire", "places", "words"),
    [
        (CONCENTRIC | {"rAC25": None}, TRENCH, "has no positive rAC50"),
        (CONCENTRIC | {"diameterOverCore": 15.7}, TRENCH, "layers that do not fit"),
        (CONCENTRIC, TRENCH | {"C": TRENCH["A"]}, "two wires in one place"),
        (CONCENTRIC, {}, "no ACLineSegmentPhase"),
    ],
)
def test_impossible_wires_are_named(tmp_path, wire, places, words):
    (error,) = errors(one_kilometre("ConcentricNeutralCableInfo", wire, places).save(tmp_path))
    assert words in error.cause
