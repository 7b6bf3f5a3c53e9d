"""Asset lists as operators keep them: nothing is misread or dropped without a word."""

import csv
import io
import os
import zipfile

import openpyxl
import pandapower as pp
import pytest

from adapters import archives, inputs, read_feeder, write_feeder
from flows.cli.app import invoke
from flows.cli.options import with_options
from flows.study.id_lists import split_id_lists
from schemas import InputError, Study
from schemas.reading import InputSettings
from tests.tables.samples import BRANCHES, BUSES, CLEAN, replaced

LOADS = "id,bus,p_kw\nD1,7,100\n"
TYPED = "id,from_bus,to_bus,Cable type,length_m,closed\n1,007,7,{},2000,1\n2,7,B3,{},500,1\n"


def codes(reading):
    return [finding.code for finding in reading.findings]


@pytest.mark.parametrize(
    ("loads", "ids", "found"),
    [
        (LOADS + "#D2,7,500\n", ["D1"], ["commented_row"]),
        (LOADS + '# removed in May, see "the log\nD3,7,1\n', ["D1", "D3"], []),
        ("#id,name,bus,p_kw,q_kvar\n" + LOADS, ["D1"], []),
        ("# " + LOADS, ["D1"], []),
        (LOADS + '"#D2",7,500\n', ["D1", "#D2"], []),
        ("id,bus,p_kw\n#1,7,1\n#2,7,1\n", ["#1", "#2"], ["commented_row"]),
        (LOADS + "Total,,100\n", ["D1"], ["totals_row"]),
        (LOADS + "Total,7,100\n", ["D1", "Total"], []),
        ("id,bus,P\n-,,MW\nD1,7,0.1\n", ["D1"], []),
        ("id,bus,p_kw,\nD1,7,100,20\n", ["D1"], ["unused_column"]),
    ],
)
def test_rows_that_are_no_equipment(read, loads, ids, found):
    reading = read(CLEAN | {"loads.csv": loads})
    assert ([load.id for load in reading.feeder.loads[2:]], codes(reading)) == (ids, found)


def test_a_hash_is_part_of_an_id_that_other_tables_name(read):
    assert read(replaced("B3", "#3")).feeder.buses[2].id == "#3"


def test_the_first_release_wrote_ids_with_a_bare_hash(read, tmp_path):
    files = CLEAN | {"feeder.csv": "\ufeffname,approximate\r\nold,0\r\n", "loads.csv": LOADS + "#D2,7,500\n"}
    feeder = read(files).feeder
    assert feeder.loads[-1].id == "#D2"
    write_feeder(feeder, tmp_path / "out")
    with (tmp_path / "out" / "loads.csv").open("a") as file:
        file.write("#D3,7,1,0\n")
    assert read_feeder(tmp_path / "out").feeder == feeder


@pytest.mark.parametrize("heading", ["Last (MW) 2025", "LastMW", "MW Last", "Last at 11 kV in MW"])
def test_a_unit_anywhere_in_a_mapped_heading(read, heading):
    files = CLEAN | {"loads.csv": f"id,bus,{heading}\nD1,7,0.4\n"}
    assert read(files, columns={"loads": {"p_kw": heading}}).feeder.loads[-1].p_kw == 400


@pytest.mark.parametrize("heading", ["R (p.u.)", "R ohm/mile", "R kW"])
def test_a_mapped_heading_in_an_unfit_unit_gets_a_warning(read, heading):
    reading = read(replaced("r_ohm", heading), columns={"branches": {"r_ohm": heading}})
    assert codes(reading) == ["unit_mismatch"]


def test_impedance_by_the_operators_types_and_pandapowers(read):
    standard = "NA2XS2Y 1x185 RM/25 12/20 kV"
    types = "Type,R (Ω/km),X (Ω/km),max_i_a\nA,0.3,0.2,250\n"
    files = CLEAN | {"branches.csv": TYPED.format("a", standard), "cable_types.csv": types}
    own, other = read(files).feeder.branches
    assert (own.r_ohm, own.x_ohm, own.b_us, own.max_i_a) == (0.6, 0.4, 0, 250)
    line = pp.load_std_type(pp.create_empty_network(), standard)
    expected = (line["r_ohm_per_km"] / 2, line["c_nf_per_km"] * 0.31416 / 2, line["max_i_ka"] * 1e3)
    assert (other.r_ohm, other.b_us, other.max_i_a) == pytest.approx(expected, rel=1e-4)


def test_a_type_must_be_known_and_have_a_length(errors):
    branches = TYPED.format("B", "A").replace("500", "")
    found = errors(CLEAN | {"branches.csv": branches, "line_types.csv": "id,r_ohm_km,x_ohm_km\nA,1,1\n"})
    assert [(error.code, error.row) for error in found] == [("unknown_type", 2), ("missing_value", 3)]


def test_types_change_nothing_where_impedances_are_given(read):
    branches = BRANCHES.replace("\n", ",NAYY 4x50 SE\n").replace("NAYY 4x50 SE", "type", 1)
    reading = read(CLEAN | {"branches.csv": branches, "line_types.csv": "any,thing\n1,2\n"})
    assert (reading.feeder, codes(reading)) == (read(CLEAN).feeder, ["unused_table"])


def workbook(files):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in files.items():
        sheet = book.create_sheet(name.removesuffix(".csv"))
        for row in csv.reader(text.splitlines()):
            sheet.append(row)
    return book


def test_merged_cells_count_for_each_row_but_a_power_once(tmp_path):
    book = workbook(CLEAN | {"loads.csv": "id,bus,p_kw,in_service\nD1,7,100,no\nD2,7,,\n"})
    book["buses"].merge_cells("C2:C4")
    book["loads"].merge_cells("C2:C3")
    book["loads"].merge_cells("D2:D3")
    book["buses"].cell(3000, 16384).number_format = "0.00"
    book.save(tmp_path / "grid.xlsx")
    reading = read_feeder(tmp_path / "grid.xlsx")
    assert [(load.p_kw, load.in_service) for load in reading.feeder.loads[2:]] == [(100, False), (0, False)]
    assert [each.column for each in reading.findings if each.severity == "warning"] == ["p_kw"]


@pytest.mark.parametrize(
    "name", ["loads.xlsx", "loads (1).txt", "loads.dat", "Loads_2026.txt", "old/loads.csv"]
)
def test_a_table_that_is_not_read_is_named(tmp_path, name):
    (tmp_path / "old").mkdir()
    for file, text in (CLEAN | {name: LOADS, "notes.txt": "", "study.toml": ""}).items():
        (tmp_path / file).write_text(text, encoding="utf-8")
    assert [finding.cause for finding in read_feeder(tmp_path).findings] == [
        f"These tables are not used: {name}."
    ]


def test_limits_are_checked_before_any_file_is_read(tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "MAX_TOTAL_BYTES", 150)
    for name in "ab":
        (tmp_path / name).write_bytes(bytes(100))
    with pytest.raises(InputError, match="limit"):
        next(archives.contents(archives.files_at(tmp_path), lambda *_: True))


def test_the_hash_leaves_out_files_that_hold_no_table(tmp_path):
    (tmp_path / "buses.csv").write_text(BUSES, encoding="utf-8")
    before = inputs.input_hash(tmp_path, InputSettings())
    (tmp_path / "meters.csv").write_text("time\n")
    assert inputs.input_hash(tmp_path, InputSettings()) == before
    assert inputs.input_hash(tmp_path, InputSettings(tables={"loads": "meters"})) != before


def zipped(name, text):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(name, text)
    return content.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "named"),
    [
        ("buses.csv", "name,v_nom\na,11\n", "PyPSA"),
        ("Node.csv", "id;type;vmSetp;vmR\n", "SimBench"),
        ("grid.json", '{"version": "1.0", "is_batch": false, "data": {}}', "power-grid-model"),
        ("master.txt", "Clear\nNew Circuit.three basekv=11\n", "OpenDSS"),
        ("grid.zip", zipped("grid/master.dss", "Redirect lines.dss"), "OpenDSS"),
        ("grid.txt", "$$General;ID(a:40);Descr(a:40)\n", "PowerFactory"),
        ("grid.xls", b"\xd0\xcf\x11\xe0 vn_kv", ".xls"),
        ("grid.ods", zipped("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), "OpenDocument"),
    ],
)
def test_another_programs_format_is_named(errors, name, content, named):
    (error,) = errors({name: content})
    assert (error.code, named in error.cause) == ("unknown_format", True)


@pytest.mark.parametrize(
    ("vn_kv", "p_kw", "r_ohm", "doubted"),
    [
        (0.4, 40, 0.06, []),
        (0.4, 2, 0.005, []),
        (11, 400, 0.6, []),
        (400, 40, 0.06, ["vn_kv"]),
        (11, 0.4, 0.6, ["p_kw"]),
        (0.4, 0.04, 0.06, ["p_kw"]),
        (11, 400, 0.005, ["r_ohm"]),
    ],
)
def test_a_slip_of_unit_is_doubted(read, vn_kv, p_kw, r_ohm, doubted):
    buses = f"id,vn_kv,p_kw,source_vm_pu\na,{vn_kv},0,1\nb,{vn_kv},{p_kw},\n"
    reading = read(
        {"buses.csv": buses, "branches.csv": f"id,from_bus,to_bus,r_ohm,x_ohm,closed\n1,a,b,{r_ohm},0,1\n"}
    )
    assert [finding.column for finding in reading.findings] == doubted


@pytest.mark.parametrize(("option", "vm_pu"), [("=E1+J01", 1), ("=E1+J01=1.02", 1.02), ("K=10", 1)])
def test_a_source_whose_id_holds_an_equals_sign(read, option, vm_pu):
    bus = option.removesuffix("=1.02")
    files = {name: text.replace("007", bus).replace("1.02", "") for name, text in CLEAN.items()}
    sources = with_options(Study(), {"input_sources": [option]}).input.sources
    assert [(source.bus, source.vm_pu) for source in read(files, sources=sources).feeder.sources] == [
        (bus, vm_pu)
    ]


def test_a_lock_whose_id_holds_a_comma(read):
    feeder = read(replaced("\n2,7", '\n"Mill Rd, north",7')).feeder
    study = Study(scope={"locked": ["Mill Rd, north", "1, 3", "3,Mill Rd, north"]})
    assert split_id_lists(study, feeder).scope.locked == ("Mill Rd, north", "1", "3", "3", "Mill Rd, north")


def test_the_command_line_locks_an_id_with_a_comma(tmp_path, capsys):
    for name, text in replaced("\n2,7", '\n"Mill Rd, north",7').items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert invoke(["check", str(tmp_path), "--lock", "Mill Rd, north", "--lock", "1,3", "--json"]) == 0
    assert "nothing_to_switch" in capsys.readouterr().out


def test_a_path_that_cannot_be_stored_is_refused():
    path = os.fsdecode(b"S\xfcd")
    with pytest.raises(InputError, match=r"S.d: The path is not UTF-8"):
        read_feeder(path)
    with pytest.raises(InputError, match="not UTF-8"):
        with_options(Study(), {"store": path})


@pytest.mark.parametrize(("p_kw", "codes"), [("-9999", ["missing_marker"]), ("999", []), ("-99", [])])
def test_a_marker_for_no_value_is_doubted_as_a_power(read, p_kw, codes):
    reading = read(replaced("12.66,90,", f"12.66,{p_kw},"))
    assert [finding.code for finding in reading.findings] == codes
