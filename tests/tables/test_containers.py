"""Workbooks, archives, bundled names, and feeders written back."""

import csv
import shutil

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from adapters import inputs, read_feeder, write_feeder
from schemas import InputError
from tests.tables.samples import CLEAN


def workbook():
    book = openpyxl.Workbook()
    book.active.title = "About"
    for name, text in CLEAN.items():
        sheet = book.create_sheet(name.removesuffix(".csv").title())
        sheet.append(["Exported today"])
        for row in csv.reader(text.splitlines()):
            sheet.append([float(cell) if cell.lstrip("-")[:1].isdigit() else cell or None for cell in row])
        for cell in (cell for row in sheet.rows for cell in row):
            if cell.coordinate in {"Buses": ("A3",), "Branches": ("B3", "B5")}[sheet.title]:
                cell.number_format = "000"
    return book


def test_a_workbook_gives_the_clean_feeder(read, tmp_path):
    clean = read(CLEAN).feeder
    workbook().save(tmp_path / "grid.xlsx")
    reading = read_feeder(tmp_path / "grid.xlsx")
    assert (reading.feeder, reading.format) == (clean, "xlsx")


def test_a_formula_without_a_result_is_not_taken_for_no_load(tmp_path):
    book = workbook()
    book["Buses"]["D4"] = "=600*2"
    book.save(tmp_path / "grid.xlsx")
    with pytest.raises(InputError, match="Buses, row 4, D: The formula has no saved result"):
        read_feeder(tmp_path / "grid.xlsx")


def test_the_format_is_told_from_the_content(tmp_path):
    folder = inputs.locate("ieee33")
    archive = shutil.make_archive(tmp_path / "packed", "zip", folder.parent, folder.name)
    for location in (shutil.move(archive, tmp_path / "ieee33.dat"), folder / "buses.csv"):
        assert read_feeder(location).feeder == read_feeder("ieee33").feeder


@pytest.mark.parametrize(
    ("content", "code"),
    [(None, "missing_file"), (b"hello", "unknown_format"), (b"PK\x03\x04", "bad_archive")],
)
def test_what_is_no_feeder(tmp_path, content, code):
    if content:
        (tmp_path / "grid").write_bytes(content)
    with pytest.raises(InputError) as caught:
        read_feeder(tmp_path / "grid")
    assert [finding.code for finding in caught.value.findings] == [code]


def test_the_hash_follows_the_tables_alone(tmp_path):
    folder = shutil.copytree(inputs.locate("ieee33"), tmp_path / "copy")
    (folder / "results").mkdir()
    for name in ("study.toml", "results/plan.csv"):
        (folder / name).write_text("sops = 1")
    assert inputs.input_hash(folder) == inputs.input_hash("ieee33")
    with (folder / "buses.csv").open("a") as file:
        file.write("\n")
    assert inputs.input_hash(folder) != inputs.input_hash("ieee33")


@pytest.mark.parametrize("name", inputs.bundled_names())
def test_a_bundled_feeder_reads_back_unchanged(name, tmp_path):
    reading = read_feeder(name)
    write_feeder(reading.feeder, tmp_path)
    assert (read_feeder(tmp_path).feeder, reading.findings) == (reading.feeder, ())


@pytest.mark.parametrize("name", ["simbench-hvmv", "digin10-cgmes3", "ieee123-cim100"])
def test_a_cim_set_reads_back_unchanged(name, shared, tmp_path):
    feeder = read_feeder(shared / "cim" / name).feeder
    write_feeder(feeder, tmp_path)
    assert read_feeder(tmp_path).feeder == feeder


AWKWARD = st.lists(st.sampled_from([*"='+-@\"; ,\t\n#é0", '="1"', "null", "sep=;"]), min_size=1).map("".join)


@given(text=AWKWARD.filter(lambda text: text == text.strip()), power_kw=st.floats(-1e9, 1e9))
def test_any_text_reads_back_unchanged_and_is_no_formula(text, power_kw, tmp_path_factory):
    feeder, folder = read_feeder("ieee33").feeder, tmp_path_factory.mktemp("written")
    load = feeder.loads[0].model_copy(update={"id": text, "name": text, "p_kw": power_kw})
    feeder = feeder.model_copy(update={"name": text, "loads": (load,)})
    write_feeder(feeder, folder)
    assert read_feeder(folder).feeder == feeder
    with (folder / "loads.csv").open(encoding="utf-8-sig", newline="") as file:
        assert not list(csv.reader(file))[1][0].startswith(tuple("=+-@"))
