import csv
from pathlib import Path

import pytest

import flows
from adapters.tables import write_feeder
from tests.outages.grids import two_feeders

ROOT = Path(__file__).parents[2]


@pytest.fixture
def feeder(hsop):
    grid = two_feeders(failures_per_year=0.1, repair_h=4).change("a3/b2", name="=Bridge")
    write_feeder(grid.feeder(), Path("feeder"))
    return "feeder"


def test_faults_and_indices_are_in_the_json_the_store_and_the_summary(hsop, feeder):
    result = hsop(f"outages {feeder} --json")
    found, first = result.json, result.json["faults"][0]
    assert (result.status, len(found["faults"])) == (0, 5)
    assert (first["element"], first["interrupted_kw"], first["unserved_kw"]) == ("s-a1", 700, 100)
    assert (first["open"], [step["switch"] for step in first["steps"]]) == (["s-a1@s", "a1-a2@a1"], ["a3/b2"])
    assert found["saifi"] == pytest.approx((3 * 0.3 + 2 * 0.2) / 5)
    assert found["ens_mwh"] == pytest.approx(0.7 * 0.6 + 2.4 * 0.5)
    assert "3100" in hsop('sql "select sum(unserved_kw) from outage_faults" --json').out
    assert "SAIFI is 0.260" in hsop(f"outages {feeder}").out


def test_the_control_rooms_sheet_goes_from_the_trip_to_the_resupply(hsop, feeder):
    assert hsop(f"outages {feeder}").status == 0
    assert hsop("export --format steps --element a1-a2 -o one.csv").status == 0
    assert hsop("export --format steps -o all.csv").status == 0
    one, every = (
        list(csv.DictReader(Path(name).read_text("utf-8-sig").splitlines()))
        for name in ("one.csv", "all.csv")
    )
    assert [(row["stage"], row["action"], row["switch"]) for row in one] == [
        ("trip", "open", "s-a1@s"),
        ("isolate", "open", "a1-a2@a1"),
        ("isolate", "open", "a2-a3@a2"),
        ("reclose", "close", "s-a1@s"),
        ("resupply", "close", "a3/b2"),
    ]
    assert (one[-1]["name"], one[-1]["fault_unserved_kw"]) == ("'=Bridge", "200.0")
    assert len({row["element"] for row in every}) == 5
    assert hsop("export --format steps --element a1-a9").status == hsop("export --format csv").status == 2


def test_one_element_alone_gets_its_sheet_and_no_indices(hsop, feeder):
    result = hsop(f"outages {feeder} --element a1-a2 --json").json
    assert ([fault["element"] for fault in result["faults"]], result["saifi"]) == (["a1-a2"], None)
    assert "reclose" in hsop(f"outages {feeder} --element a1-a2").out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [("--element a1-a22", "Did you mean 'a1-a2'"), ("--element a3/b2", "is a switch")],
)
def test_an_element_that_cannot_fail_is_refused(hsop, feeder, arguments, words):
    result = hsop(f"outages {feeder} {arguments}")
    assert result.status == 2 and words in result.err


def test_bad_failure_data_names_its_place(hsop, feeder):
    path = Path(feeder, "branches.csv")
    path.write_text(path.read_text("utf-8").replace(",0.1,", ",-0.1,", 1), "utf-8")
    result = hsop(f"outages {feeder}")
    assert result.status == 2 and all(
        each in result.err for each in ("branches.csv", "row 2", "failures_per_year")
    )


def test_a_stored_plan_is_studied_with_its_switches(hsop):
    plan = hsop("plan ieee33 --sops 0 --vmin 0.9 --json").json
    faults = hsop("outages ieee33 --vmin 0.9 --max-switch-ops 0 --from-plan latest --json").json["faults"]
    assert len(faults) == 32
    assert all(set(fault["open"]) == {*plan["open"], fault["element"]} for fault in faults)


def test_the_example_forms_a_grid(tmp_path):
    study = flows.load_study(ROOT / "examples" / "outages.toml").model_copy(update={"store": tmp_path})
    faults = flows.outages(None, study).outcome.outages.faults
    assert any(sop.forms_grid_at for fault in faults for sop in fault.sops)
