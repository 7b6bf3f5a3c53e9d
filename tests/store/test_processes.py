import errno
import itertools
import shutil
import signal
from contextlib import ExitStack

import duckdb
import pytest

from adapters.store import Store
from tests.cli.made_runs import made_plan, made_run
from tests.store import processes
from tests.store.processes import CONTEXT, PATIENCE_S, started, status_of
from tests.store.samples import ask, ids_in, listed, sample

SMALL = made_run(plans=[made_plan()]).model_copy(update={"attachments": {"kept": b"1"}})


def named(run_id):
    return SMALL.model_copy(update={"run_id": run_id})


def drafts_in(folder):
    return list((folder / ".drafts").glob("*"))


def publish_at_once(folder, batches, meanwhile=None):
    barrier = CONTEXT.Barrier(len(batches))
    with ExitStack() as stack:
        publishers = [
            stack.enter_context(started(processes.publish_together, folder, ids, barrier)) for ids in batches
        ]
        while meanwhile and any(process.is_alive() for process in publishers):
            meanwhile()
        assert [status_of(process) for process in publishers] == [0] * len(batches)


def whole_runs(analyst):
    """The runs that an analyst sees, each of which must be in every table."""
    ids = ids_in(analyst, "runs")
    assert [ids_in(analyst, table) for table in ("plans", "feeder_loads", "switching_steps")] == [ids] * 3
    assert set(ids_in(analyst, "latest_plans")) <= set(ids)
    return ids


@pytest.mark.parametrize("read_only", [True, False])
def test_four_publish_at_once_and_an_analyst_who_holds_the_catalogue_sees_them(read_only, store, folder):
    batches = [[f"{name}{number}" for number in range(2)] for name in "wxyz"]
    with duckdb.connect(folder / "results.duckdb", read_only=read_only) as analyst:
        if not read_only:
            analyst.execute("CREATE TABLE mine AS FROM plans; CHECKPOINT; INSERT INTO mine FROM plans")

        def look():
            assert set(ids_in(analyst, "latest_plans")) <= set(ids_in(analyst, "bus_results"))

        look()
        publish_at_once(folder, batches, look)
        assert whole_runs(analyst) == ids_in(analyst, "latest_plans") == ["first", *itertools.chain(*batches)]
    assert read_only or ask(folder, "SELECT count(*) FROM mine") == [(2,)]


def test_four_start_a_store_at_once_and_the_same_run_is_published_once(tmp_path):
    publish_at_once(tmp_path, [["same", name] for name in "abcd"])
    expected = [(run_id,) for run_id in ("a", "b", "c", "d", "same")]
    assert (
        ask(tmp_path, "SELECT run_id FROM latest_plans")
        == ask(tmp_path, "SELECT run_id FROM runs ORDER BY 1")
        == expected
    )
    assert drafts_in(tmp_path) == []


def test_a_kill_at_any_stage_leaves_only_whole_runs_and_the_next_run_tidies_up(store, folder):
    outcomes = set()
    with duckdb.connect(folder / "results.duckdb", read_only=True) as analyst:
        for stage in itertools.count():
            with started(processes.publish_until_killed, folder, named("killed"), stage) as process:
                if (status := status_of(process)) == 0:
                    break
            assert status == -signal.SIGKILL
            seen = whole_runs(analyst)
            outcomes.add((*seen, bool(drafts_in(folder))))
            store.publish(named("next"))
            assert (listed(store), drafts_in(folder)) == ([*seen, "next"], [])
            if "killed" in seen:
                assert store.load("killed") == named("killed")
            for run_id in listed(store)[1:]:
                shutil.rmtree(store.run_folder(run_id))
            store.runs()
    assert outcomes >= {("first", True), ("first", "killed", False)}
    assert store.load("first") == sample("first")


def test_a_kill_while_the_catalogue_is_rebuilt_is_repaired_too(store, folder):
    for stage in itertools.count():
        (folder / "results.duckdb").unlink()
        with started(processes.publish_until_killed, folder, sample("first"), stage) as process:
            if status_of(process) == 0:
                break
        store.runs()
        assert ask(folder, "SELECT run_id FROM latest_plans") == [("first",)]
    assert stage > 3


def test_a_run_in_progress_is_neither_seen_nor_touched(store, folder):
    paused, resume = CONTEXT.Event(), CONTEXT.Event()
    with started(processes.publish_with_a_pause, folder, "slow", paused, resume) as process:
        assert paused.wait(PATIENCE_S)
        store.publish(sample("quick"))
        assert ask(folder, "SELECT run_id FROM plans ORDER BY 1") == [("first",), ("quick",)]
        resume.set()
        assert status_of(process) == 0
    assert store.load("slow") == sample("slow")


def test_a_file_that_the_system_cuts_short_is_not_published(store, folder):
    with started(processes.publish_with_files_limited, folder, "large", 4000) as process:
        assert status_of(process) == errno.EFBIG
    assert (drafts_in(folder), listed(store)) == ([], ["first"])


def test_a_disk_that_fills_at_any_stage_gives_an_error_or_a_whole_run(store, folder, monkeypatch):
    outcomes = set()
    for stage in itertools.count():
        refused = []

        def refuse(number, name, stage=stage, refused=refused):
            if number >= stage:
                refused.append(name)
                raise OSError(errno.ENOSPC, "No space left on device")

        with monkeypatch.context() as full:
            processes.before_each_write(refuse, full.setattr)
            try:
                stored = Store(folder).publish(named("late")).exists()
            except OSError:
                stored = False
        if not refused:
            break
        outcomes.add(stored)
        assert (listed(store), drafts_in(folder)) == (["first", "late"] if stored else ["first"], [])
        if stored:
            assert store.load("late") == named("late")
            shutil.rmtree(store.run_folder("late"))
            store.runs()
    assert (outcomes, store.load("first")) == ({False, True}, sample("first"))
