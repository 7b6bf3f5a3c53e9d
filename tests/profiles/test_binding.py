import numpy as np
import pytest

LOADS = ({"id": "18", "p_kw": 100, "q_kvar": 50, "name": "Mill Road"}, {"id": "007", "p_kw": 10, "q_kvar": 1})
HOMES = (
    {"id": "18", "p_kw": 100, "q_kvar": 50, "profile": "home"},
    {"id": "19", "p_kw": 10, "profile": "home"},
)


def wide(header, cells):
    return [f"time,{header}", f"2026-06-17 00:00Z,{cells}", f"2026-06-17 00:30Z,{cells}"]


def power(reading):
    profiles, _ = reading
    return profiles.power_kva(np.arange(len(profiles.times))).round(9).tolist()


def warnings(reading):
    return {finding.code: finding.cause for finding in reading[1] if finding.severity == "warning"}


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("18", "0.5", 50 + 25j),
        ("load:18", "0.5", 50 + 25j),
        ("mill road", "0.5", 50 + 25j),
        ("18 [%]", "50", 50 + 25j),
        ("18", "50 %", 50 + 25j),
        ("18 [%]", "50%", 50 + 25j),
        ("18.p_kw", "30", 30 + 15j),
        ("18.p_kw,18.q_kvar", "30,-7", 30 - 7j),
        ("18_p_mw,18_q_mvar", "0.03,0.007", 30 + 7j),
        ("p_kw:18,q_kvar:18", "30,7", 30 + 7j),
        ("18 P [kW],load:18 Q (kvar)", "30,7", 30 + 7j),
        ("18 [kWh]", "15", 30 + 15j),
        ("18.q_kvar", "7", 100 + 7j),
        ("18,18.q_factor", "0.5,2", 50 + 100j),
    ],
)
def test_by_element(read, header, cells, expected):
    assert power(read(wide(header, cells), LOADS))[0] == [expected, 10 + 1j]


def test_ids_are_text(read):
    reading = read(wide("007,7", "2,3"), LOADS)
    assert power(reading)[0] == [100 + 50j, 20 + 2j]
    assert warnings(reading)["unused_series"].endswith(" follows 7.")
    assert "load:18" in warnings(reading)["constant_power"]


def test_an_id_is_taken_literally_before_it_is_taken_apart(read):
    loads = [{"id": id_, "p_kw": 1} for id_ in ("load:3", "3", "pump_kw", "pump")]
    assert power(read(wide("load:3,pump_kw", "2,3"), loads))[0] == [2, 1, 3, 1]


def test_an_elements_own_series_outranks_its_profile(read):
    assert power(read(wide("home,18", "2,3"), HOMES))[0] == [300 + 150j, 20]
    assert power(read(wide("18,19", "2,3"), HOMES))[0] == [200 + 100j, 30]


def test_a_load_and_a_generator_with_one_id(read, errors):
    generators = [{"id": "18", "p_kw": 1000}]
    (error,) = errors(wide("18", "1"), LOADS, generators)
    assert error.code == "ambiguous_series"
    assert "load:18, generator:18" in error.cause
    expected = [200 + 100j, 10 + 1j, 500]
    assert power(read(wide("load:18,generator:18", "2,0.5"), LOADS, generators))[0] == expected
    long = ["time,table,id,value", "00:00,load,18,2", "00:00,generator,18,0.5"]
    assert power(read(long, LOADS, generators))[0] == expected


@pytest.mark.parametrize("names", [{"profile": "H0_pload", "q_profile": "H0_qload"}, {"profile": "H0"}])
def test_reactive_power_with_a_profile_of_its_own(read, names):
    loads = [{"id": "1", "p_kw": 100, "q_kvar": 50, **names}]
    assert power(read(wide("H0_qload,H0_pload", "0.2,0.5"), loads))[0] == [50 + 10j]


def test_all_problems_come_at_once(errors):
    loads = [*HOMES, {"id": "20", "profile": "shop"}, {"id": "21", "profile": "gone", "in_service": False}]
    lines = ["time,home", "2026-06-17,1", "2026-06-18,", "2026-06-19,much", "2026-06-21,inf"]
    found = errors(lines, loads)
    assert [(error.code, error.row) for error in found] == [
        *(("missing_profile", None), ("missing_value", 3), ("bad_number", 4), ("bad_number", 5)),
        ("time_gap", 5),
    ]
    assert "'shop', named by 20" in found[0].cause


@pytest.mark.parametrize(
    ("header", "code"),
    [
        ("home,HOME", "repeated_series"),
        ("home,home", "repeated_series"),
        ("home [kW],x", "power_for_profile"),
        ("x,y", "no_series"),
    ],
)
def test_refused_headers(errors, header, code):
    assert code in {error.code for error in errors(wide(header, "1,1"))}


def test_unused_columns_may_hold_anything(read):
    assert power(read(wide("home,comment", "2,checked")))[0] == [200 + 100j]


def test_slips_that_still_give_numbers_are_pointed_out(read):
    assert "18 [kW]" in next(f.fix for f in read(wide("18", "95"), LOADS)[1] if f.code == "large_factor")
    assert "reversed_sign" in warnings(read(wide("18.p_kw", "-95"), LOADS))


def test_the_study_maps_columns_and_units(read, errors):
    lines = ["Messzeit;Zähler;Wirk", "00:00;18;0,03", "01:00;18;0,04"]
    columns = {"profiles": {"time": "Messzeit", "id": "zähler", "p_kw": "Wirk"}}
    reading = read(lines, LOADS, columns=columns, units={"profiles": {"p_kw": "MW"}})
    assert [row[0] for row in power(reading)] == [30 + 15j, 40 + 20j]
    assert errors(wide("home", "1"), columns={"profiles": {"time": "Zeit"}})[0].code == "missing_column"


@pytest.mark.parametrize(
    "lines",
    [
        ["time,id,value", "00:00,18,0.3", "00:00,007,2", "01:00,18,0.4", "01:00,007,3"],
        ["Element,Factor,Time", "007,3,01:00", "18,0.3,00:00", "007,2,00:00", "18,0.4,01:00"],
        ["time,id,p_kw,q_kvar", "00:00,18,30,15", "01:00,18,40,20", "00:00,007,20,", "01:00,007,30,"],
        ["time,load,unit,value", "00:00,18,kW,30", "01:00,18,kW,40", "00:00,007,,2", "01:00,007,,3"],
    ],
)
def test_long(read, lines):
    assert power(read(lines, LOADS)) == [[30 + 15j, 20 + 2j], [40 + 20j, 30 + 3j]]


def test_long_series_may_differ_in_resolution(read):
    rows = [
        "00:00,18,kWh,30",
        "01:00,18,kWh,40",
        *(f"{t},007,,1" for t in ("00:00", "00:30", "01:00", "01:30")),
    ]
    assert [row[0].real for row in power(read(["time,id,unit,value", *rows], LOADS))] == [30, 30, 40, 40]


def test_long_across_the_repeated_hour(read):
    rows = [
        f"2026-10-25 0{hour}:00,{id_},{n}" for n, hour in enumerate((1, 2, 2, 3)) for id_ in ("18", "007")
    ]
    reading = read(["time,id,value", *rows], LOADS, time_zone="Europe/Oslo")
    assert [row[1].real for row in power(reading)] == [0, 10, 20, 30]


@pytest.mark.parametrize("count", [3, 4, 8])
def test_any_row_lost_from_a_long_table_is_a_gap(errors, count):
    for lost in range(count):
        rows = [
            f"0{h}:00,{id_},1" for h in range(count) for id_ in ("18", "007") if (h, id_) != (lost, "007")
        ]
        (error,) = errors(["time,id,value", *rows], LOADS)
        assert error.code == "time_gap"
        assert "'007'" in error.cause
