import csv
import io
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from adapters.profiles import profiles_from_parquet, profiles_to_parquet

TIMES = pd.date_range("2026-10-25", periods=5, freq="h", tz="Europe/Oslo")
FACTORS = [0.25, 0.5, 0.75, 1.0, 1.25]


def factors(profiles):
    return list(profiles.values[:, profiles.p_series[0]])


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"time": TIMES, "home": FACTORS}),
        pd.DataFrame({"home": FACTORS}, index=TIMES),
        pd.DataFrame({"home": np.float32(FACTORS), "when": TIMES.tz_localize(None)}),
        pd.DataFrame({"time": TIMES.astype(str), "home": map(str, FACTORS)}, index=[5, 3, 8, 1, 0]),
        pd.DataFrame({"time": TIMES, "profile": pd.Categorical(["home"] * 5), "value": FACTORS})[::-1],
    ],
)
def test_parquet_as_pandas_writes_it(read, frame):
    profiles, findings = read(frame.to_parquet())
    assert [time.isoformat() for time in profiles.times] == [time.isoformat() for time in TIMES]
    assert factors(profiles) == FACTORS
    assert {finding.code for finding in findings} <= {"time_zone_assumed"}


def test_parquet_with_numbers_for_ids(read):
    frame = pd.DataFrame({"time": TIMES, "id": 1.0, "p_kw": [1, 2, 3, 4, 5]})
    assert factors(read(frame.to_parquet())[0]) == [1, 2, 3, 4, 5]


def test_a_hole_in_parquet_names_its_row(errors):
    (error,) = errors(pd.DataFrame({"time": TIMES, "home": [1, 1, None, 1, 1]}).to_parquet())
    assert (error.code, error.row, error.column) == ("missing_value", 3, "home")


def test_a_workbook(read):
    book = io.BytesIO()
    with pd.ExcelWriter(book) as writer:
        pd.DataFrame({"id": [1]}).to_excel(writer, sheet_name="buses")
        frame = pd.DataFrame({"time": TIMES.tz_localize(None), "home": FACTORS})
        frame.to_excel(writer, sheet_name="Profiles", index=False)
    assert factors(read(book.getvalue())[0]) == FACTORS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_csv_as_a_spreadsheet_saves_it(read, encoding):
    text = "Lastgång 2026;\r\n;\r\n Time ; HOME \r\n17.06.2026 00:00;0,25\r\n;\r\n17.06.2026 01:00; 1,5\r\n"
    assert factors(read(text.encode(encoding))[0]) == [0.25, 1.5]


@pytest.mark.parametrize("content", [b"", b"time,home\n", b"PAR1 cut short", b"time\n00:00\n", b"PK\x03\x04"])
def test_files_with_nothing_to_read(errors, content):
    assert all(error.fix and "profiles.csv" in error.file for error in errors(content))


def test_a_row_with_cells_to_spare_is_refused(errors):
    assert [error.row for error in errors(["time,home", "00:00,1", "01:00,0,5", "02:00,1"])] == [3]


def test_the_archive_gives_the_profiles_back(read):
    profiles, _ = read(pd.DataFrame({"time": TIMES, "home": FACTORS}).to_parquet())
    again = profiles_from_parquet(profiles_to_parquet(profiles))
    assert [time.isoformat() for time in again.times] == [time.isoformat() for time in profiles.times]
    for name, array in vars(profiles).items():
        np.testing.assert_array_equal(getattr(again, name), array, strict=True)


def test_a_simbench_year(read):
    package = Path(find_spec("simbench").origin).parent
    data = (package / "networks/1-complete_data-mixed-all-0-sw/RESProfile.csv").read_bytes()
    profiles, findings = read(data, [], [{"id": "sgen:0", "p_kw": 1, "profile": "WP4"}])
    rows = csv.DictReader(io.StringIO(data.decode()), delimiter=";")
    assert factors(profiles) == [float(row["WP4"]) for row in rows]
    assert list(profiles.hours) == [0.25] * 35_136
    assert profiles.times[-1].isoformat() == "2016-12-31T23:45:00+01:00"
    assert {finding.code for finding in findings} == {"time_zone_assumed", "unused_series"}


@pytest.mark.parametrize(
    ("cells", "given", "expected"),
    [
        (["1,234", "0,5"], {}, [1.234, 0.5]),
        (["1.234", "0.5"], {}, [1.234, 0.5]),
        (["1.234", "0,5"], {}, [1234, 0.5]),
        (["1 234,5", "\N{MINUS SIGN}2"], {}, [1234.5, -2]),
        (["1,234", "2,5E-01"], {}, [1.234, 0.25]),
        (["1,234", "2"], {"decimal": ","}, [1.234, 2]),
        (["1,234", "2"], {"decimal": "."}, [1234, 2]),
    ],
)
def test_the_decimal_mark_is_that_of_the_file(read, cells, given, expected):
    lines = ["time;1.p_kw", *(f"0{hour}:00;{cell}" for hour, cell in enumerate(cells))]
    assert factors(read(lines, [{"id": "1", "p_kw": 1}], **given)[0]) == expected


@pytest.mark.parametrize("cell", ["1,234", "1.234"])
def test_a_mark_in_doubt_is_not_guessed(errors, cell):
    (error,) = errors(["time;home", "00:00;1", f"01:00;{cell}"])
    assert (error.code, error.row, error.column) == ("ambiguous_number", 3, "home")


@pytest.mark.parametrize("last", [2, "50 %"])
def test_an_index_with_no_heading_holds_the_times(read, last):
    frame = pd.DataFrame({"home": [1.234, 1.235, 1.236, 1.237, last]}, index=TIMES.tz_localize(None))
    book = io.BytesIO()
    frame.to_excel(book)
    for content in (book.getvalue(), frame.to_csv().encode()):
        assert factors(read(content)[0]) == [1.234, 1.235, 1.236, 1.237, 2 if last == 2 else 0.5]
