import pytest

from schemas.builder import FeederBuilder, Origin
from tests.tables.samples import BRANCHES, BUSES, CLEAN, replaced

SWITCHES = "id,bus,to_bus,element,closed\n"
TRANSFORMER = "id,from_bus,to_bus,sn_mva,vn_from_kv,vn_to_kv,r_percent,x_percent\nT,7,B3,1,110,12,1,5\n"


def places(errors):
    return [(error.file.rpartition("/")[2], error.row, error.column, error.code) for error in errors]


def test_all_problems_come_at_once_with_their_places(errors):
    files = {
        "buses.csv": BUSES + "7,,12.66,nan,0,\nlost,,12.66,1,1,\n",
        "branches.csv": BRANCHES + "4,7,nowhere,-1,,1\n4,7,B3,inf,1e300,1\n",
    }
    assert sorted(places(errors(files))) == [
        ("branches.csv", 5, "r_ohm", "bad_value"),
        ("branches.csv", 5, "to_bus", "unknown_id"),
        ("branches.csv", 5, "x_ohm", "missing_value"),
        ("branches.csv", 6, "id", "repeated_id"),
        ("branches.csv", 6, "r_ohm", "bad_number"),
        ("branches.csv", 6, "x_ohm", "bad_value"),
        ("buses.csv", 5, "id", "repeated_id"),
        ("buses.csv", 5, "p_kw", "bad_number"),
        ("buses.csv", 6, "id", "unsupplied_bus"),
    ]


@pytest.mark.parametrize(
    ("files", "code", "words"),
    [
        (replaced("1.02", ""), "no_source", "source_vm_pu"),
        (replaced("1.02", "12.66"), "bad_value", "per unit"),
        (replaced("12.66", "12660"), "bad_value", "not volts"),
        (replaced("Ost,12.66", "Ost,0.4"), "mixed_voltages", "transformer"),
        (replaced("3,007,B3", "3,B3,B3"), "bad_connection", "Both ends"),
        (replaced("3,007", "3,7.0"), "unknown_id", "Did you mean"),
        ({**CLEAN, "transformers.csv": TRANSFORMER}, "mixed_voltages", "110 kV"),
        ({**CLEAN, "sources.csv": "id,bus\ngrid,007\n"}, "rival_sources", "another voltage"),
        ({**CLEAN, "switches.csv": SWITCHES + "1,7,B3,,0\n"}, "repeated_id", "branches.csv, row 2"),
        ({**CLEAN, "switches.csv": SWITCHES + "s,7,,,0\n"}, "bad_connection", "neither"),
        ({**CLEAN, "switches.csv": SWITCHES + "s,7,,3,0\n"}, "bad_connection", "does not end"),
        ({**CLEAN, "switches.csv": SWITCHES + "s,7,,9,0\n"}, "unknown_id", "no branch"),
    ],
)
def test_a_rule_names_its_cause(errors, files, code, words):
    assert {(error.code, words in str(error)) for error in errors(files)} == {(code, True)}


def test_a_bus_behind_an_open_switch_needs_that_switch_to_move(read, errors):
    branches = "id,from_bus,to_bus,r_ohm,x_ohm,closed,switchable\n1,007,7,1,1,1,no\n2,7,B3,1,1,0,{}\n"
    assert read({**CLEAN, "branches.csv": branches.format("yes")}).feeder.open_ids == ("2",)
    assert [error.element for error in errors({**CLEAN, "branches.csv": branches.format("no")})] == ["B3"]


def test_a_study_names_a_source_by_id_or_name(read, errors):
    files = replaced("1.02", "")
    for bus in ("007", "Mühle"):
        assert read(files, sources=[{"bus": bus}]).feeder.sources[0].bus == "007"
    assert "unknown_bus" in [error.code for error in errors(files, sources=[{"bus": "Muhle"}])]


def test_dead_parts_of_an_export_are_retired_with_their_load_stated():
    builder, origin = FeederBuilder("grid", "grid.xml"), Origin("grid.xml")
    for bus in "ab":
        builder.add("buses", origin, {"id": bus, "vn_kv": 10})
    builder.add("sources", origin, {"id": "grid", "bus": "a"})
    builder.add("loads", origin, {"id": "farm", "bus": "b", "p_kw": 12.5})
    builder.add("switches", origin, {"id": "stub", "bus": "a", "to_bus": "a"})
    reading = builder.build(retire_dead_parts=True)
    assert [each.in_service for each in (*reading.feeder.buses, *reading.feeder.switches)] == [
        True,
        False,
        False,
    ]
    assert [finding.code for finding in reading.findings] == ["short_circuited", "unsupplied_bus"]
    assert "12.5 kW" in reading.findings[1].cause
