"""Files as people save them give the clean file's feeder, or a message."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from adapters.tables.numbers import parse_number
from tests.tables.samples import BRANCHES, BUSES, CLEAN, changed, continental, replaced


def header(text, change):
    first, rest = text.split("\n", 1)
    return f"{change(first)}\n{rest}"


def flags(closed, opened):
    return changed(lambda text: text.replace(",1\n", f",{closed}\n").replace(",0\n", f",{opened}\n"))


def quoted(text, padding=""):
    return re.sub(r"[^,\n]+", rf'{padding}"\g<0>"{padding}', text)


FORMS = {
    **{
        encoding: {name: text.encode(encoding) for name, text in CLEAN.items()}
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "windows lines": replaced("\n", "\r\n"),
    "old mac lines": replaced("\n", "\r"),
    "no last line end": changed(str.rstrip),
    "semicolons": replaced(",", ";"),
    "tabs": replaced(",", "\t"),
    "decimal commas": changed(continental),
    "quoted decimal commas": changed(lambda text: quoted(text).replace(".", ",")),
    "declared delimiter": changed(lambda text: "sep=;\n" + continental(text)),
    "spaces": replaced(",", " ,\xa0 "),
    "padded quotes": changed(lambda text: quoted(text, " ")),
    "upper-case header": changed(lambda text: header(text, str.upper)),
    "spaced header": changed(lambda text: header(text, lambda line: line.replace("_", " ").title())),
    "units in brackets": replaced("r_ohm,x_ohm", "R (Ω),X [Ohm]"),
    "title rows": changed(lambda text: 'Export of "North", 2026\n\n,,\n' + text),
    "empty rows": replaced("\n", "\n\n,,,\n"),
    "empty columns": replaced("\n", ",,\n"),
    "comment": changed(lambda text: text + "# checked\n"),
    "header again": changed(lambda text: text + text.partition("\n")[0]),
    "yes and no": flags("Yes", "NO"),
    "open and closed": flags("closed", "Open"),
    "floats for flags": flags("1.0", "0.0"),
    "open for closed": {
        **CLEAN,
        "branches.csv": flags("no", "yes")["branches.csv"].replace("closed", "open"),
    },
    "thousands": replaced("1200.5", '"1,200.5"'),
    "unit in a cell": replaced("1200.5", "1.2005 MW"),
    "typographic minus": replaced("-40", "\u221240"),
    "null for nothing": replaced("60,\n", "60,NULL\n"),
    "ids as formulas": replaced("007", '="007"'),
    "ids in another case": {**CLEAN, "branches.csv": BRANCHES.replace("B3", "b3")},
    "file names": {"BUSES.CSV": BUSES, "Branches.csv.txt": BRANCHES, "notes.txt": "x", "._buses.csv": b"\0"},
}


@pytest.mark.parametrize("form", FORMS)
def test_a_form_gives_the_clean_feeder(read, form):
    assert read(FORMS[form]).feeder == read(CLEAN).feeder


def test_the_clean_feeder(read):
    reading = read(CLEAN)
    feeder = reading.feeder
    assert [(bus.id, bus.name) for bus in feeder.buses] == [("007", "Mühle"), ("7", "Süd"), ("B3", "Ost")]
    assert [(load.bus, load.p_kw, load.q_kvar) for load in feeder.loads] == [
        ("7", 1200.5, 60),
        ("B3", 90, -40.25),
    ]
    assert [(source.bus, source.vm_pu) for source in feeder.sources] == [("007", 1.02)]
    assert (feeder.open_ids, reading.findings, reading.format) == (("3",), (), "csv")


@pytest.mark.parametrize(("name", "encoding"), [("Подстанция Южная", "cp1251"), ("Åkersberga", "cp1252")])
def test_a_code_page_is_found_and_said(read, name, encoding):
    reading = read({**CLEAN, "buses.csv": re.sub("Mühle|Süd", name, BUSES).encode(encoding)})
    assert reading.feeder.buses[0].name == name
    assert [(finding.code, encoding in finding.cause) for finding in reading.findings] == [
        ("code_page", True)
    ]


def test_a_study_names_the_code_page(read, errors):
    files = {**CLEAN, "buses.csv": BUSES.replace("Ost", "Łódź").encode("cp852")}
    reading = read(files, encoding="cp852")
    assert (reading.feeder.buses[2].name, reading.findings) == ("Łódź", ())
    assert [error.code for error in errors(files, encoding="morse")] == ["bad_encoding"]


def test_a_number_in_doubt_is_refused_until_the_mark_is_named(read, errors):
    files = {"buses.csv": "id;vn_kv;p_kw;source_vm_pu\n1;10;1,200;1\n"}
    (error,) = errors(files)
    assert (error.code, error.row, error.column) == ("ambiguous_number", 2, "p_kw")
    assert [read(files, decimal=mark).feeder.loads[0].p_kw for mark in ",."] == [1.2, 1200]


def test_a_thousands_mark_is_said(read):
    reading = read({name: text.replace("1200,5", "1.200") for name, text in changed(continental).items()})
    assert reading.feeder.loads[0].p_kw == 1200
    assert [finding.code for finding in reading.findings] == ["thousands_mark"]


@given(st.floats(-1e12, 1e12), st.sampled_from([",.", ".,", " ,", "'."]))
def test_numbers_in_any_convention(value, marks):
    text = f"{value:,.4f}".translate(str.maketrans(",.", marks))
    assert parse_number(text, None).value == float(f"{value:.4f}")
    assert parse_number(repr(value), ".").value == value


@pytest.mark.parametrize(
    ("files", "code", "row"),
    [
        (replaced("1.493", "1,493"), "bad_row", 3),
        (replaced("Süd", '"Süd'), "bad_row", 3),
        ({**CLEAN, "buses.csv": BUSES[:-10]}, "cut_short", 4),
        ({**CLEAN, "buses.csv": b"\x89PNG\0\0"}, "bad_encoding", None),
        ({**CLEAN, "buses.csv": ""}, "empty_table", None),
        ({**CLEAN, "bus.csv": BUSES}, "repeated_table", None),
        ({"branches.csv": BRANCHES}, "missing_table", None),
        ({**CLEAN, "buses.csv": BUSES.encode().replace(b"Ost", b"O\xffst")}, "bad_encoding", 4),
        ({**CLEAN, "buses.csv": BUSES + "Total,,37.98,1290.5,19.75,1.02\n"}, "totals_row", 5),
        (replaced("closed", "state"), "missing_column", 1),
        (replaced("p_kw", "P"), "unknown_column", 1),
        (replaced("q_kvar", "q_kva"), "unknown_column", 1),
        (replaced("q_kvar", "p_mw"), "repeated_column", 1),
        (replaced("1200.5", "1200.5 kV"), "bad_number", 3),
        (replaced("1200.5", "1.2.5"), "bad_number", 3),
        (replaced(",2,0", ",2,maybe"), "bad_value", 4),
    ],
)
def test_what_cannot_be_read_is_named(errors, files, code, row):
    assert [(error.code, error.row) for error in errors(files)] == [(code, row)]


def test_what_is_not_used_is_said(read):
    reading = read({**replaced("name", "owner"), "pv.csv": "id\n1\n"})
    assert [finding.code for finding in reading.findings] == ["unused_table", "unused_column"]


def test_a_study_maps_tables_columns_and_units(read, errors):
    files = {
        "Knoten.csv": "Nr;name;Un;Last (MW);q_kvar;source_vm_pu\n"
        "007;Mühle;12660;0;0;1,02\n7;Süd;12660;1,2005;60;\nB3;Ost;12660;0,09;-40,25;\n",
        "branches.csv": BRANCHES,
    }
    settings = {
        "tables": {"buses": "Knoten"},
        "columns": {"buses": {"id": "Nr", "vn_kv": "Un", "p_kw": "Last (MW)"}},
        "units": {"buses": {"vn_kv": "V"}},
    }
    assert read(files, **settings).feeder == read(CLEAN).feeder
    assert {error.column for error in errors(files, **settings | {"units": {}})} == {"Un"}
    wrong = {"columns": {"busses": {}, "buses": {"kv": "Un"}}, "units": {"buses": {"vn_kv": "kW"}}}
    assert [error.code for error in errors(CLEAN, **wrong)] == ["bad_setting"] * 3


def test_a_row_of_units_and_impedances_by_length(read, errors):
    branches = "id,from_bus,to_bus,r_ohm,x_ohm,length_m,closed\n,,,Ω/km,mOhm,,\n"
    branches += "1,007,7,0.2,50,500,1\n2,7,B3,1,1,9,1\n"
    branch = read({**CLEAN, "branches.csv": branches}).feeder.branches[0]
    assert (branch.r_ohm, branch.x_ohm) == (0.1, 0.05)
    assert [error.row for error in errors({**CLEAN, "branches.csv": branches.replace("500", "")})] == [3]


@pytest.mark.parametrize("line", ["--,----,-----,----,------,---", ",,-,-,-,-"])
def test_a_ruled_line_is_no_row(read, line):
    assert read(replaced("source_vm_pu\n", f"source_vm_pu\n{line}\n")).feeder == read(CLEAN).feeder


def test_an_id_matches_however_its_accents_are_stored(read):
    files = replaced("B3", "Süd")
    files["branches.csv"] = files["branches.csv"].replace("ü", "u\u0308")
    assert read(files).feeder.branches[1].to_bus == "Süd"
