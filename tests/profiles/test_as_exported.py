"""The layouts of meter exports, and readings that cannot be what they are taken for."""

import io
from datetime import UTC, datetime, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest

from adapters.profiles import profiles_from_parquet, profiles_to_parquet
from adapters.profiles.delimited import FIRST_LINES
from schemas import InputError

LOADS = ({"id": "north", "p_kw": 400, "q_kvar": 120}, {"id": "south", "p_kw": 250, "q_kvar": 80})
NOON, ONE = "2026-06-17 12:00Z", "2026-06-17 13:00Z"


def powers_kw(profiles):
    return (profiles.values[:, profiles.p_series] * profiles.p_scale_kw).tolist()


def powers_kvar(profiles):
    return (profiles.values[:, profiles.q_series] * profiles.q_scale_kvar).tolist()


def warnings(findings):
    return [finding.code for finding in findings if finding.severity == "warning"]


def as_workbook(lines):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for line in lines:
        book.active.append([int(cell) if cell.isdecimal() else cell or None for cell in line.split(",")])
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("saved", [list, as_workbook])
@pytest.mark.parametrize(
    ("header", "first", "second", "step_h"),
    [
        (["time,north,south", ",kW,kW"], NOON, ONE, 1),
        (["time,north,south", "UTC,[kW],[kW]"], "2026-06-17 12:00", "2026-06-17 13:00", 1),
        (["time,north,south", "unit,kWh,kWh"], NOON, ONE, 1),
        (["time,north,south", ",P,P", ",kW,kW"], NOON, ONE, 1),
        ([",north,south", "time,kW,kW"], NOON, ONE, 1),
        (["Datum,von,bis,north kW,south kW"], "17.06.2026,00:00,00:15", "17.06.2026,00:15,00:30", 0.25),
        (["start,end,north kW,south kW"], f"{NOON},{ONE}", f"{ONE},2026-06-17 14:00Z", 1),
        (["year,month,day,hour,north kW,south kW"], "2026,6,17,23", "2026,6,18,0", 1),
        (["Year,Month,Day,Hour,Minute,north kW,south kW"], "2026,6,17,0,0", "2026,6,17,0,30", 0.5),
    ],
)
def test_headers_of_several_rows_and_times_in_several_columns(read, saved, header, first, second, step_h):
    profiles, findings = read(saved([*header, f"{first},400,250", f"{second},200,100"]), LOADS)
    assert powers_kw(profiles) == [[400, 250], [200, 100]]
    assert (profiles.hours.tolist(), warnings(findings)) == ([step_h] * 2, [])


@pytest.mark.parametrize("names", ["time,north,north,south,south", "time,north,,south,"])
def test_a_name_over_its_quantities(read, names):
    rows = [",p_kw,q_kvar,p_kw,q_kvar", f"{NOON},400,10,250,20", f"{ONE},200,30,100,40"]
    profiles, _ = read([names, *rows], LOADS)
    assert (powers_kw(profiles), powers_kvar(profiles)) == ([[400, 250], [200, 100]], [[10, 20], [30, 40]])


@pytest.mark.parametrize(
    ("heading", "day", "count", "step_h"),
    [
        ("hour", "", 48, 1),
        ("hour", "", 8760, 1),
        ("date,hour", "2026-06-17,", 24, 1),
        ("date,period", "2026-06-17,", 48, 0.5),
        ("date,period", "2026-06-17,", 96, 0.25),
    ],
)
def test_counted_hours_and_periods_begin_at_midnight(read, heading, day, count, step_h):
    profiles, _ = read([f"{heading},home", *(f"{day}{number + 1},1" for number in range(count))])
    assert (profiles.hours.tolist(), profiles.times[0].hour) == ([step_h] * count, 0)


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [("Hour Ending", "1", "2"), ("Hour Ending", "01:00", "02:00"), ("hour", "00-01", "01 - 02")],
)
def test_hours_by_their_end_or_span(read, heading, first, second):
    profiles, _ = read([f"date,{heading},home", f"2026-06-17,{first},1", f"2026-06-17,{second},1"])
    assert [time.hour for time in profiles.times] == [0, 1]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["id,00:00,01:00", "north,1,1"], "across the header"),
        (["date,id,00:00,01:00,02:00", "2026-06-17,north,1,1,1"], "across the header"),
        (["time,id,import_kwh,export_kwh", f"{NOON},north,400,0"], "no column is known to hold"),
    ],
)
def test_a_shape_that_is_not_read_is_named(read, lines, words):
    with pytest.raises(InputError, match=words):
        read(lines, LOADS)


def test_periods_that_do_not_show_their_length_are_refused(errors):
    (error,) = errors(["date,period,home", *(f"2026-06-17,{number},1" for number in range(1, 8))])
    assert "how long" in error.cause


@pytest.mark.parametrize(
    ("aside", "code"),
    [("Total,3,3", "totals_row"), ("Average,1,1", "totals_row"), ("#2026-06-17 14:00Z,3,3", "commented_row")],
)
def test_totals_and_comments_are_no_periods(read, aside, code):
    profiles, findings = read(["time,north,south", f"{NOON},1,1", f"{ONE},0.5,0.5", aside], LOADS)
    assert powers_kw(profiles) == [[400, 250], [200, 125]]
    assert [(finding.code, finding.row) for finding in findings] == [(code, 4)]


@pytest.mark.parametrize("heading", ["Reactive power (kvar)", "reactive_kvar", "Blindleistung [kvar]"])
def test_reactive_power_in_a_long_table(read, heading):
    profiles, _ = read([f"time,id,P (kW),{heading}", f"{NOON},north,400,390", f"{NOON},south,250,240"], LOADS)
    assert powers_kvar(profiles) == [[390, 240]]


@pytest.mark.parametrize("heading", ["Q", "Export (kW)", "Voltage"])
def test_an_unused_column_of_a_long_table_is_named(read, heading):
    _, findings = read([f"time,id,p_kw,{heading}", f"{NOON},north,400,390", f"{NOON},south,250,240"], LOADS)
    assert any(each.severity == "warning" and f"'{heading}'" in each.cause for each in findings)


@pytest.mark.parametrize(
    ("heading", "value"),
    [("Last (MW)", 0.4), ("LastMW", 0.4), ("MW Last", 0.4), ("Last (W) 2025", 4e5), ("Arbeit kWh", 100)],
)
def test_a_mapped_heading_keeps_its_unit(read, heading, value):
    lines = [f"time,id,{heading}", f"{NOON},north,{value}", f"2026-06-17 12:15Z,north,{value}"]
    profiles, _ = read(lines, LOADS[:1], columns={"profiles": {"p_kw": heading}})
    assert powers_kw(profiles) == [[400], [400]]


@pytest.mark.parametrize(
    ("heading", "given", "utc", "warned"),
    [
        ("Time (UTC+1)", {}, "11:00", False),
        ("Time (UTC+1)", {"time_zone": "Etc/GMT-1"}, "11:00", False),
        ("timestamp GMT-03:30", {}, "15:30", False),
        ("time [Europe/Helsinki]", {}, "09:00", False),
        ("Time (CET/CEST)", {}, "10:00", False),
        ("Time (CET)", {}, "11:00", True),
        ("Time (IST)", {}, "12:00", True),
        (
            "Mess (UTC)",
            {"time_zone": "Europe/Berlin", "columns": {"profiles": {"time": "Mess (UTC)"}}},
            "12:00",
            False,
        ),
        ("Datum (UTC),Zeit", {"time_zone": "Europe/Berlin"}, "12:00", False),
    ],
)
def test_the_zone_in_a_heading(read, heading, given, utc, warned):
    day = "2026-06-17," if "," in heading else "2026-06-17 "
    profiles, findings = read([f"{heading},home", f"{day}12:00,1", f"{day}13:00,1"], **given)
    assert f"{profiles.times[0].astimezone(UTC):%H:%M}" == utc
    assert warnings(findings) == ["time_zone_assumed"] * warned


@pytest.mark.parametrize("long", [False, True])
@pytest.mark.parametrize(
    ("unit", "own_kw", "readings", "code"),
    [
        ("factor", 4, (4.2, 3.1, 2), "large_factor"),
        ("factor", 2.5, (2.5, 1.2, 1), "large_factor"),
        ("kW", 400, (400, -9999, 200), "missing_marker"),
        ("kW", 400, (400, -999, 200), "missing_marker"),
        ("kW", 400, (400, 9999, 200), "missing_marker"),
        ("kWh", 400, (15000, 15400, 15600), "running_total"),
        ("kW", 400, (400, -99, 200), "missing_marker"),
        ("kWh", 400, (0, 400, 800, 1200, 1600), "running_total"),
        ("kW", 400, (0.4, 0.2, 0.3), "implausible_power"),
        ("MW", 400, (400, 200, 300), "implausible_power"),
        ("factor", 400, (0, 1.4, 0.5), None),
        ("kW", 900, (950, 999, 1020), None),
        ("kWh", 400, (100, 200, 400), None),
        ("kW", 400, (400, -150, 0), None),
    ],
)
def test_readings_are_weighed_against_the_feeder(read, long, unit, own_kw, readings, code):
    header, name = (f"time,id,{unit}", "north,") if long else (f"time,north [{unit}]", "")
    rows = [f"2026-06-17 1{hour}:00Z,{name}{value}" for hour, value in enumerate(readings)]
    _, findings = read([header, *rows], [{"id": "north", "p_kw": own_kw}])
    assert [(each.code, "north" in each.cause) for each in findings] == [(code, True)] * bool(code)


@pytest.mark.parametrize("form", ["{},{},{}", '"{}","{}","{}"', "{};{};{}\r"])
def test_a_file_of_many_blocks_reads_as_its_first_lines_do(read, errors, form):
    readings = np.random.default_rng(0).uniform(100, 400, (9000, 2)).round(2)
    lines = [form.format("time", "id", "p_kw")]
    for period, pair in enumerate(readings):
        time = datetime(2026, 1, 1, tzinfo=UTC) + timedelta(minutes=15 * period)
        lines += [form.format(time, load["id"], value) for load, value in zip(LOADS, pair, strict=True)]
    lines[FIRST_LINES + 50 : FIRST_LINES + 50] = ["", "# checked, in May", lines[0]]
    profiles = profiles_from_parquet(profiles_to_parquet(read(lines, LOADS)[0]))
    assert (powers_kw(profiles), profiles.times[-1]) == (readings.tolist(), time)
    lines[-1] = form.format(time, "south", "n/a")
    assert [(error.code, error.row) for error in errors(lines, LOADS)] == [("bad_number", len(lines))]


def test_the_one_sheet_with_times_holds_the_profiles(read):
    book, content = openpyxl.load_workbook(io.BytesIO(as_workbook(["time,home", f"{NOON},2"]))), io.BytesIO()
    book.create_sheet("Read me", 0).append(["Exported in June"])
    book.save(content)
    profiles, findings = read(content.getvalue())
    assert powers_kw(profiles) == [[200]]
    assert any(finding.code == "unused_table" and "Read me" in finding.cause for finding in findings)


def test_a_name_matches_however_its_accents_are_stored(read):
    profiles, _ = read(["time,Su\u0308d", f"{NOON},2"], [{"id": "Süd", "p_kw": 100}])
    assert powers_kw(profiles) == [[200]]


def test_parquet_past_the_limit_of_cells_is_refused(errors, monkeypatch):
    monkeypatch.setattr("adapters.profiles.parquet.MAX_CELLS", 3)
    content = pd.DataFrame({"time": [NOON, ONE], "home": [1, 1]}).to_parquet()
    assert [error.code for error in errors(content)] == ["too_large"]


def test_a_number_that_no_meter_reads_is_refused(errors):
    (error,) = errors(["time,home", f"{NOON},1", f"{ONE},3.4e38"])
    assert (error.code, error.row) == ("bad_number", 3)


def test_a_long_parquet_table_in_several_row_groups(read):
    rows = {
        "time": [NOON, ONE] * 2,
        "id": ["north"] * 2 + ["south"] * 2,
        "p_kw": ["400", "200", "250", "100.5"],
    }
    frame = pd.DataFrame({"tags": [{"a": 1, "b": 2}] * 4, "note": [None] * 4, **rows})
    profiles, findings = read(frame.to_parquet(row_group_size=3), LOADS)
    assert (powers_kw(profiles), warnings(findings)) == ([[400, 250], [200, 100.5]], ["unused_column"])
