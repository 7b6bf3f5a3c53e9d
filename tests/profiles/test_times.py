from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st


def table(*times):
    return ["time;home", *(f"{time};1" for time in times)]


def at_hours(*hours):
    return table(*(datetime(2026, 6, 17) + timedelta(hours=hour) for hour in hours))


def codes(findings):
    return {finding.code for finding in findings}


def places(findings):
    return [(finding.code, finding.row) for finding in findings]


def real_hours(zone, start, count, step_h=1):
    first = start.replace(tzinfo=ZoneInfo(zone)).astimezone(UTC)
    return [(first + timedelta(hours=step_h * step)).astimezone(ZoneInfo(zone)) for step in range(count)]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        *(
            (text, "2026-06-17T14:30:00+00:00")
            for text in (
                *("2026-06-17T14:30", "2026-06-17 14:30:00.000", "2026/6/17 14:30", "20260617T143000Z"),
                *("17.06.2026 14:30", "17.6.2026 14.30", "17. 6. 2026 14:30", "17.06.26, 14:30 Uhr"),
                *("17/06/2026 14h30", "17-06-2026 14:30", "6/17/2026 2:30 PM", "6/17/26 2:30:00 p.m."),
                *("17 Jun 2026 14:30", "17-JUN-26 14:30", "June 17th, 2026 at 2:30pm", "17 juin 2026 14:30"),
                *("Wed, 17 Jun 2026 14:30:00 GMT", "202606171430", "46190.604167", "46190,604167"),
                *("1781706600", "1781706600000", "17.06.2026 14:30 - 17.06.2026 14:45"),
            )
        ),
        *(
            (text, "2026-06-17T14:30:00+02:00")
            for text in (
                *("2026-06-17T14:30+02:00", "2026-06-17 14:30:00 +0200", "2026-06-17 14:30:00+02"),
                *("17.06.2026 14:30 CEST", "2026-06-17 14:30 UTC+2", "2026-06-17T14:30+02:00[Europe/Oslo]"),
            )
        ),
        ("2026-06-17T14:30-05:00", "2026-06-17T14:30:00-05:00"),
        ("2026-06-17 14:30 +05:45", "2026-06-17T14:30:00+05:45"),
        ("6/17/2026 12:15 AM", "2026-06-17T00:15:00+00:00"),
        ("6/17/2026 12 PM", "2026-06-17T12:00:00+00:00"),
        ("2026-06-17 24:00", "2026-06-18T00:00:00+00:00"),
        ("2026-06-17", "2026-06-17T00:00:00+00:00"),
        ("17.06.26", "2026-06-17T00:00:00+00:00"),
        ("20260617", "2026-06-17T00:00:00+00:00"),
        ("14:30", "2000-01-01T14:30:00+00:00"),
        ("14.30", "2000-01-01T14:30:00+00:00"),
        ("14:30-14:45", "2000-01-01T14:30:00+00:00"),
    ],
)
def test_times_as_people_write_them(read, text, meant):
    assert read(table(text))[0].times[0].isoformat() == meant


@pytest.mark.parametrize(
    "text",
    ["noon", "2026-02-30 10:00", "2026-06-17 25:00", "2026-06-17 10:61", "2026-06-17 10:00 XYZ", "7", ""],
)
def test_a_bad_time_names_its_row(errors, text):
    assert places(errors(table("2026-06-17 09:00", text))) == [("bad_time", 3)]


@pytest.mark.parametrize(
    "lines",
    [
        ["Date,Time,home", "17/06/2026,00:00,1", "17/06/2026,01:00,1"],
        ["date,hour,home", *(f"2026-06-17,{hour},1" for hour in range(1, 25))],
        ["date,time,home", "2026-06-17,2026-06-17 00:00,1", "2026-06-17,2026-06-17 01:00,1"],
        ["date,hour,home", "2026-06-17 00:00,0,1", "2026-06-17 01:00,1,1"],
        ["home,Timestamp,", "1,2026-06-17 00:00,", "1,2026-06-17 01:00,"],
        [",home", "2026-06-17 00:00,1", "2026-06-17 01:00,1"],
    ],
)
def test_the_time_is_found_in_any_column_or_in_two(read, lines):
    assert [f"{time:%F %H}" for time in read(lines)[0].times[:2]] == ["2026-06-17 00", "2026-06-17 01"]


def test_a_heading_that_says_utc_outranks_the_zone(read):
    profiles, _ = read(["Time (UTC),home", "2026-06-17 22:00,1"], time_zone="Europe/Oslo")
    assert profiles.times[0].isoformat() == "2026-06-18T00:00:00+02:00"


def test_day_and_month_in_doubt_are_not_guessed(read, errors):
    lines = table("01/02/2026 00:00", "01/02/2026 01:00")
    (error,) = errors(lines)
    assert (error.code, error.row) == ("ambiguous_date", 2)
    assert "day_first" in error.fix
    assert read(lines, day_first=True)[0].times[0].month == 2
    assert read(lines, day_first=False)[0].times[0].month == 1


def test_one_date_settles_the_order_of_all(read, errors):
    assert read(table("12/02/2026", "13/02/2026"))[0].times[0].month == 2
    assert read(table("02/12/2026", "02/13/2026"))[0].times[0].month == 2
    assert places(errors(table("13/02/2026", "02/14/2026"))) == [("date_order", 3)]


def test_dotted_dates_have_the_day_first_and_a_finding_says_so(read):
    profiles, findings = read(table("01.02.2026 00:00", "01.02.2026 01:00"))
    assert profiles.times[0].month == 2
    assert "day_first_assumed" in codes(findings)


@pytest.mark.parametrize("day", [datetime(2026, 3, 29), datetime(2026, 10, 25)])
@pytest.mark.parametrize("step_h", [1, 0.25])
@pytest.mark.parametrize("form", ["%F %R%z", "%F %R %Z", "%d.%m.%Y %R"])
@pytest.mark.parametrize("zone", ["Europe/Berlin", None])
def test_clock_changes(read, day, step_h, form, zone):
    times = real_hours("Europe/Berlin", day, 20, step_h)
    profiles, findings = read(table(*(f"{time:{form}}" for time in times)), time_zone=zone)
    assert [time.isoformat() for time in profiles.times] == [time.isoformat() for time in times]
    assert set(profiles.hours) == {step_h}
    assert profiles.times[-1] - profiles.times[0] == timedelta(hours=19 * step_h)
    assert codes(findings) == ({"time_zone_assumed"} if zone is None and "." in form else set())


@pytest.mark.parametrize("zone", ["Europe/London", "Europe/Helsinki", "America/Denver", "Australia/Sydney"])
def test_months_of_local_times_need_no_zone(read, zone):
    profiles, _ = read(table(*(f"{time:%F %R}" for time in real_hours(zone, datetime(2026, 3, 1), 6000))))
    assert list(profiles.hours) == [1] * 6000


def test_a_file_that_ignores_clock_changes_is_told_so(errors):
    spring = errors(table(*(f"2026-03-29 0{hour}:00" for hour in range(5))), time_zone="Europe/Oslo")
    autumn = errors(table(*(f"2026-10-25 0{hour}:00" for hour in range(5))), time_zone="Europe/Oslo")
    assert places(spring + autumn) == [("skipped_time", 4), ("time_gap", 5)]
    assert all("Etc/GMT-1" in error.fix for error in spring + autumn)


def test_a_real_gap_is_found_beside_a_clock_change(errors):
    hours = [0, 1, 3, 4, 5, 6, 8, 9]
    assert places(errors(table(*(f"2026-03-29 0{hour}:00" for hour in hours)))) == [("time_gap", 8)]


def test_zone_trouble(errors):
    assert places(errors(table("2026-06-17 00:00Z", "2026-06-17 01:00"))) == [("mixed_offsets", 3)]
    assert codes(errors(at_hours(0, 1), time_zone="Mars/Olympus")) == {"unknown_time_zone"}


@pytest.mark.parametrize(
    ("hours", "expected"),
    [
        ((0, 1, 2, 4, 5), [("time_gap", 5)]),
        ((0, 2, 3, 4), [("time_gap", 3)]),
        ((0, 1, 2, 3, 4, 6, 8, 9), [("time_gap", 7), ("time_gap", 8)]),
        ((0, 1, 1, 2), [("repeated_time", 4)]),
        ((0, 1, 2, 3, 1, 4), [("repeated_time", 6)]),
        ((0, 2, 1, 3, 4), [("time_out_of_order", 4)]),
        ((0, 1, 1, 3, 4, 5), [("repeated_time", 4), ("time_gap", 5)]),
    ],
)
def test_gaps_repeats_and_disorder_name_the_row(errors, hours, expected):
    found = errors(at_hours(*hours))
    assert places(found) == expected
    assert all(error.fix and error.file.endswith("profiles.csv") for error in found)


@pytest.mark.parametrize(
    ("hours", "lengths"),
    [
        ((0, 6, 9, 17, 21), [6, 3, 8, 4, 4]),
        ((0, 1, 3), [1, 2, 2]),
        ((*range(12), 14, 17, 20), [1] * 11 + [3] * 4),
        ((0, 1, 2, 2.5, 3, 4, 5, 6), [1, 1, 0.5, 0.5, 1, 1, 1, 1]),
    ],
)
def test_uneven_steps_hold_until_the_next_row(read, hours, lengths):
    profiles, findings = read(at_hours(*hours))
    assert list(profiles.hours) == lengths
    assert "uneven_steps" in codes(findings)


def test_jitter_and_months_count_as_even(read):
    assert "uneven_steps" not in codes(read(at_hours(0, 1.001, 1.999, 3))[1])
    profiles, findings = read(table(*(f"2026-{month:02}-01" for month in range(1, 5))))
    assert list(profiles.hours / 24) == [31, 28, 31, 31]
    assert "uneven_steps" not in codes(findings)


def test_durations_settle_what_is_a_gap(read, errors):
    lines = ["time,duration_h,home", "00:00,1,1", "01:00,1,1", "02:00,4,1", "06:00,0.5,1"]
    assert list(read(lines)[0].hours) == [1, 1, 4, 0.5]
    lines[3] = "02:00,1,1"
    assert places(errors(lines)) == [("time_gap", 5)]


def test_newest_first_across_a_clock_change(read):
    times = real_hours("Europe/Oslo", datetime(2026, 10, 25), 6)
    rows = [f"{time:%F %R},{number}" for number, time in enumerate(times)]
    profiles, _ = read(["time,home", *reversed(rows)], time_zone="Europe/Oslo")
    assert list(profiles.values[:, profiles.p_series[0]]) == [0, 1, 2, 3, 4, 5]


def test_a_flood_of_one_fault_is_counted(errors):
    found = errors(table(*["2026-06-17 00:00"] * 101))
    assert len(found) == 21
    assert "80 more" in found[-1].cause


@given(count=st.integers(4, 60), step_h=st.sampled_from([0.25, 0.5, 1, 24]), data=st.data())
def test_any_row_lost_from_a_regular_series_is_a_gap(errors, count, step_h, data):
    lost = data.draw(st.integers(1, count - 1))
    hours = [step * step_h for step in range(count + 1) if step != lost]
    assert places(errors(at_hours(*hours))) == [("time_gap", lost + 2)]
