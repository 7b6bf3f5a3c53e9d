import pytest

from adapters.report import render_report
from adapters.store import Store
from adapters.tables.writer import write_feeder
from tests.capacity.cases import ring


@pytest.fixture
def feeder(tmp_path):
    grid = ring()
    grid.bus("r4", name="<b>Mill</b>")
    write_feeder(grid.feeder(), tmp_path / "ring")
    return "ring --vmin 0.9"


def test_the_json_the_store_and_the_page_give_the_same_answer(hsop, feeder):
    done = hsop(
        f"capacity {feeder} --grow load --sops 1 --per-bus --target 4 --load-spread 0.1 --samples 32 --json"
    )
    found = done.json
    assert done.status == 0 and found["given_factor"] < found["switching_factor"] < found["factor"]
    assert found["sops"][0]["site"] in found["open"] and found["steps"]
    assert found["binding"][0].keys() >= {"kind", "element", "value", "limit"}
    stored = hsop("sql 'select bus, added_kw from capacity_buses order by bus_number' --json").json["rows"]
    assert stored == [{key: each[key] for key in ("bus", "added_kw")} for each in found["buses"]]
    page = render_report(Store("results").load("latest"))
    assert 'id="hosting-chart"' in page and "Ways to a factor of 4" in page
    assert "<b>Mill" not in page and "&lt;b&gt;Mill" in page


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        ("--vmin 0.95", 0, "The grid breaks a limit today"),
        ("--connect s=500", 0, "no limit ever binds"),
        ("--vmin 0.05", 0, "no limit binds before the voltage collapses"),
        ("--vmax 0.99", 3, "limits are broken at any factor"),
        ("--target 50", 3, "No way was found to reach a factor of 50"),
        ("--grow generation --per-bus", 0, "Each bus alone can take more generation"),
        ("--grow generation", 2, "There is nothing to grow"),
        ("--at r1 --connect r2", 2, "not both"),
    ],
)
def test_each_ending_is_said_plainly(hsop, feeder, options, status, words):
    done = hsop(f"capacity {feeder} --sops 0 {options}")
    assert done.status == status
    assert words in " ".join((done.out + done.err).split())
    assert status == 2 or hsop("report latest").status == 0


def test_a_study_starts_from_a_stored_plans_switches_and_sops(hsop, feeder):
    first = hsop(f"capacity {feeder} --sops 1 --json").json
    again = hsop(f"capacity {feeder} --sops 0 --from-plan latest --json").json
    assert again["given_factor"] == pytest.approx(first["factor"], rel=1e-3)
    assert [sop["installed"] for sop in again["sops"]] == [True]
    outages = hsop(f"outages {feeder} --from-plan {first['run_id']}:1 --json").json
    assert list(Store("results").load(outages["run_id"]).feeder.open_ids) == first["figures"][1]["open"]


def test_a_plan_of_another_feeder_is_refused(hsop, feeder):
    hsop(f"plan {feeder} --sops 0")
    done = hsop("capacity ieee33 --from-plan latest")
    assert done.status == 2 and "does not fit this feeder" in done.err
