"""Controls, earths and failure data as columns, and the rules on them."""

import zipfile

import pytest

from adapters import inputs, read_feeder
from adapters.tables import write_feeder
from schemas import InputError
from schemas.builder import FeederBuilder, Origin
from tests.tables.samples import BRANCHES, BUSES, CLEAN, replaced

GENERATOR = "id,bus,p_kw,{}\nG,7,100,{}\n"
SHUNT = "id,bus,{}\nC,7,{}\n"


def with_column(text, heading, *cells):
    return "".join(
        f"{line},{cell}\n" for line, cell in zip(text.splitlines(), (heading, *cells), strict=True)
    )


def test_curves_are_read_and_written_back(read, tmp_path):
    generators = "id;bus;p_kw;curve_vm_pu;curve_q_mvar;controlled_bus\nG;7;100;0,95 1,05;-0,3 | 0,3;b3\n"
    feeder = read(CLEAN | {"generators.csv": generators}).feeder
    (generator,) = feeder.generators
    assert (generator.curve_vm_pu, generator.curve_q_kvar) == ((0.95, 1.05), (-300, 300))
    assert generator.controlled_bus == "B3"
    write_feeder(feeder, tmp_path / "out")
    assert read_feeder(tmp_path / "out").feeder == feeder


def test_failure_data_is_read_and_written_back(shared, tmp_path):
    reading = read_feeder(shared / "feeders" / "rbts2")
    assert not reading.findings
    assert sum(load.customers for load in reading.feeder.loads) == 1908  # Allan et al. 1991
    assert (reading.feeder.branches[0].length_km, reading.feeder.branches[0].repair_h) == (0.75, 5)
    write_feeder(reading.feeder, tmp_path)
    assert read_feeder(tmp_path).feeder == reading.feeder


@pytest.mark.parametrize(
    ("table", "heading", "cells"),
    [
        ("buses.csv", "customers", ("", "Mill & Sons", "12")),
        ("buses.csv", "customers", ("", "1.5", "12")),
        ("buses.csv", "earthed", ("solidly", "resistor", "no")),
        ("branches.csv", "overhead", ("yes", "partly", "no")),
        ("branches.csv", "Repair", ("2019", "", "")),
    ],
)
def test_an_operators_own_column_may_have_one_of_hsops_names(read, table, heading, cells):
    reading = read(CLEAN | {table: with_column(CLEAN[table], heading, *cells)})
    assert reading.feeder == read(CLEAN).feeder
    assert any(heading in str(finding) for finding in reading.findings)


@pytest.mark.parametrize("value", ["five", "inf", "-2"])
@pytest.mark.parametrize("heading", ["failures_per_year", "Repair (h)"])
def test_a_bad_failure_figure_is_refused_at_its_cell(errors, heading, value):
    (error,) = errors(CLEAN | {"branches.csv": with_column(BRANCHES, heading, "1", value, "1")})
    assert (error.row, error.column) == (3, heading)


@pytest.mark.parametrize("value", ["many", "2.5", "-3"])
def test_beside_failure_rates_customers_must_be_a_count(errors, value):
    branches = with_column(BRANCHES, "failures_per_year", "1", "1", "1")
    (error,) = errors(
        {"buses.csv": with_column(BUSES, "customers", "", "4", value), "branches.csv": branches}
    )
    assert (error.row, error.column) == (4, "customers")


def test_a_mistyped_setting_does_not_drop_a_control(errors):
    (error,) = errors(CLEAN | {"generators.csv": GENERATOR.format("target_vm_pu", "1.O2")})
    assert (error.row, error.column) == (2, "target_vm_pu")


def test_a_mistyped_earth_is_not_passed_over(errors):
    (error,) = errors(CLEAN | {"buses.csv": with_column(BUSES, "earthed", "no", "no", "yse")})
    assert (error.row, error.column) == (4, "earthed")


@pytest.mark.parametrize(
    ("file", "text", "column"),
    [
        ("generators", GENERATOR.format("curve_vm_pu,curve_q_kvar", "0.9 1.1,5"), "curve_q_kvar"),
        ("generators", GENERATOR.format("curve_vm_pu,curve_q_kvar", "1.1 0.9,5 6"), "curve_vm_pu"),
        ("generators", GENERATOR.format("curve_vm_pu,curve_q_kvar", "95 105,5 6"), "curve_vm_pu"),
        (
            "generators",
            GENERATOR.format("target_vm_pu,curve_p_kw,curve_cos_phi", "1,0 9,1 1"),
            "target_vm_pu",
        ),
        ("generators", GENERATOR.format("min_q_kvar,max_q_kvar", "5,-5"), "min_q_kvar"),
        ("generators", GENERATOR.format("controlled_bus", "nowhere"), "controlled_bus"),
        ("shunts", SHUNT.format("position,max_position", "4,3"), "position"),
        ("buses", with_column(BUSES, "earthed", "no", "no", "yes"), "earthed"),
        ("branches", with_column(BRANCHES, "earthed", "no", "yes", "yes"), "earthed"),
    ],
)
def test_contradictions_are_refused(errors, file, text, column):
    assert [error.column for error in errors(CLEAN | {f"{file}.csv": text})] == [column]


def test_a_target_with_no_step_is_dropped_with_a_warning(read):
    reading = read(CLEAN | {"shunts.csv": SHUNT.format("target_vm_pu", "1.0")})
    assert reading.feeder.shunts[0].target_vm_pu is None
    assert [finding.code for finding in reading.findings] == ["unused_control"]


def test_half_given_failure_data_gets_a_warning(read):
    reading = read(CLEAN | {"branches.csv": with_column(BRANCHES, "failures_per_year", "0.1", "0", "99")})
    assert [finding.code for finding in reading.findings] == ["incomplete_failure_data", "implausible_value"]


@pytest.mark.parametrize("switchable", ["yes", "no"])
def test_a_dead_part_may_be_earthed(read, switchable):
    branches = with_column(BRANCHES.replace("0.2511,1", "0.2511,0"), "switchable", *[switchable] * 3)
    reading = read({"buses.csv": with_column(BUSES, "earthed", "no", "no", "yes"), "branches.csv": branches})
    assert reading.feeder.buses[2].earthed
    assert all(finding.severity == "info" for finding in reading.findings)


def test_nominal_voltages_that_differ_by_rounding_become_one(read):
    assert {bus.vn_kv for bus in read(replaced("Mühle,12.66", "Mühle,12.6601")).feeder.buses} == {12.66}


def test_a_reader_may_give_its_formats_own_advice():
    builder = FeederBuilder("grid", "grid.json", advice={"no_source": "Add an ext_grid."})
    builder.add("buses", Origin("grid.json"), {"id": "1", "vn_kv": 20})
    with pytest.raises(InputError, match="Add an ext_grid"):
        builder.build()


def test_an_archives_hash_is_that_of_its_members(tmp_path):
    def packed(files, year, method):
        with zipfile.ZipFile(tmp_path / "grid.zip", "w") as archive:
            for name, text in files:
                archive.writestr(zipfile.ZipInfo(name, (year, 1, 1, 0, 0, 0)), text, method)
        return inputs.input_hash(tmp_path / "grid.zip")

    first = packed(CLEAN.items(), 2020, zipfile.ZIP_STORED)
    assert first == packed(reversed(CLEAN.items()), 2026, zipfile.ZIP_DEFLATED)
    assert first != packed(replaced("0.047", "0.048").items(), 2020, zipfile.ZIP_STORED)
