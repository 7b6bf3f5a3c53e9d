import itertools
import shutil

import duckdb
import pytest

from adapters.store import Store
from adapters.store.holds import hold_dependencies
from adapters.store.pruning import Retention
from tests.store import processes
from tests.store.samples import filled, ids_in, listed, small

ORPHAN_PAGE = "20200101-000000-0123456789.html"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("history")
    store = filled(
        folder,
        small("1", days_old=40),
        small("2", days_old=30),
        small("3", days_old=20),
        small("4", days_old=10, status="failed"),
        small("5", status="failed"),
        small("6", "south", days_old=50, name="other"),
        small("7", "south", days_old=50, name="other", schedule={"sops_from": "1:0"}),
    )
    (folder / "reports").mkdir()
    for name in (*(f"{run_id}.html" for run_id in listed(store)), ORPHAN_PAGE, "mine.html"):
        (folder / "reports" / name).write_text("page")
    return folder


def pages(folder):
    return {page.stem for page in (folder / "reports").iterdir()}


@pytest.mark.parametrize(
    ("options", "removed"),
    [
        ("--keep 1", "246"),
        ("--keep 3", "2"),
        ("--older-than 15", "26"),
        ("--older-than 35 --keep 1", "6"),
        ("--older-than 0 --study other", "6"),
        ("--retire south", "67"),
        ("--retire north", "2345"),
    ],
)
def test_the_latest_plans_stay_and_the_runs_that_others_start_from(options, removed, folder, hsop):
    result = hsop(f"prune {options} --store {folder} --json")
    kept = sorted(set("1234567") - set(removed))
    assert (result.status, result.json["removed"], listed(Store(folder))) == (0, list(removed), kept)
    assert pages(folder) == {*kept, "mine"}


def test_nothing_goes_in_a_dry_run_or_without_a_limit(folder, hsop):
    def record():
        return sorted([*folder.glob("runs/*/*"), *folder.glob("reports/*")])

    before = record()
    assert "Would remove 3 runs and 4 pages" in hsop(f"prune --keep 1 --dry-run --store {folder}").out
    for options in ("", "--keep 0", "--older-than -1", "--retire nowhere", "--pages-only"):
        assert hsop(f"prune {options} --store {folder}").status == 2
    assert record() == before


def test_pages_can_go_alone(store, folder):
    store.prune(Retention(keep=1, pages_only=True))
    assert (len(listed(store)), pages(folder)) == (7, {*"357", "mine"})


def test_a_damaged_run_does_not_count_as_the_latest_plan(store):
    (store.run_folder("3") / "plans.parquet").write_bytes(b"")
    store.prune(Retention(keep=1))
    assert listed(store) == list("1257")


def test_the_plan_that_a_run_in_progress_starts_from_stays(store, folder):
    running = small("8", "south", name="other", store=folder, schedule={"sops_from": "2:0"})
    hold_dependencies(running.study)
    assert store.prune(Retention(keep=1)).needed == ["1", "2"]
    store.publish(running)
    store.prune(Retention(retired={"south"}, keep=1))
    assert listed(store) == list("35")


def test_an_open_catalogue_sees_what_is_left(store, folder):
    with duckdb.connect(folder / "results.duckdb") as connection:
        assert ids_in(connection, "plans") == list("12367")
        store.prune(Retention(keep=1))
        assert (ids_in(connection, "plans"), ids_in(connection, "latest_plans")) == (list("137"), list("37"))


def test_a_kill_at_any_stage_leaves_each_run_whole_or_absent(store, folder, tmp_path):
    backup = shutil.copytree(folder, tmp_path / "backup")
    for stage in itertools.count():
        with processes.started(processes.prune_until_killed, folder, stage) as process:
            ended = processes.status_of(process) == 0
        assert store.audit()[1] == []
        assert set(listed(store)) >= set("1357")
        assert list((folder / ".drafts").iterdir()) == []
        if ended:
            break
        for run_id in set("246") - set(listed(store)):
            shutil.copytree(backup / "runs" / run_id, store.run_folder(run_id))
        store.runs()
    assert (stage > 3, listed(store)) == (True, list("1357"))
