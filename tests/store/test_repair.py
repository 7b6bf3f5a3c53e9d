import errno
import shutil

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from adapters.store import Store, headline, repair
from schemas import InputError
from tests.store.samples import ask, ids_in, listed, sample

BOTH = "SELECT run_id FROM plans UNION ALL SELECT run_id FROM latest_plans"


def kept_aside(folder):
    return list(folder.glob("results-*.duckdb"))


def test_a_moved_store_opens_from_any_folder_whatever_its_name(store, folder, tmp_path, monkeypatch):
    moved = folder.rename(tmp_path / 'it\'s "å" [a]*?{b,c} run_id=x')
    # The pattern would match this too, were it not escaped.
    Store(tmp_path / 'it\'s "å" aXY{b,c} run_id=x').publish(sample("other"))
    monkeypatch.chdir(tmp_path)
    Store(moved.name).load("latest")
    monkeypatch.chdir(moved / "runs")
    assert (ask(moved, BOTH), kept_aside(moved)) == ([("first",)] * 2, [])


def test_a_copy_shows_its_own_runs_and_so_does_the_original(folder, original):
    Store(folder).publish(sample("second"))
    assert ask(folder, "SELECT run_id FROM runs ORDER BY 1") == [("first",), ("second",)]
    assert ask(original, BOTH) == [("first",)] * 2


def test_a_path_that_duckdb_cannot_read_is_refused(tmp_path):
    with pytest.raises(InputError, match="backslash"):
        Store(tmp_path / "a\\b")


def overwrite(path, old, new):
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new))


DAMAGE = {
    "lost catalogue": lambda folder: (folder / "results.duckdb").unlink(),
    "broken catalogue": lambda folder: (folder / "results.duckdb").write_bytes(b"DUCK" * 99),
    "only the runs": lambda folder: (shutil.rmtree(folder / "meta"), (folder / "results.duckdb").unlink()),
    "broken empty table": lambda folder: (folder / "meta/empty/plans.parquet").write_bytes(b""),
    "torn index": lambda folder: overwrite(folder / "meta/runs.jsonl", b'"}\n', b""),
    "wrong index": lambda folder: overwrite(folder / "meta/runs.jsonl", b'"done"', b'"failed"'),
    "strangers": lambda folder: ((folder / "runs/notes").mkdir(), (folder / "runs/todo.txt").touch()),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_any_use_repairs_what_is_derived(damage, store, folder):
    DAMAGE[damage](folder)
    assert store.load("latest") == sample("first")
    assert ask(folder, BOTH) == [("first",)] * 2


def test_a_line_that_is_being_appended_is_no_row(store, folder):
    index = folder / "meta/runs.jsonl"
    line = index.read_bytes()
    index.write_bytes(line + line.replace(b"first", b"later")[:-60])
    assert ask(folder, "SELECT run_id FROM latest_plans") == [("first",)]


def test_runs_can_be_deleted_and_brought_in_as_folders(store, folder, original):
    store.publish(sample("second"))
    shutil.rmtree(store.run_folder("first"))
    assert listed(store) == ["second"]
    shutil.copytree(original / "runs/first", store.run_folder("first"))
    assert listed(store) == ["first", "second"]


def test_an_analysts_own_table_stays_and_is_kept_aside_by_a_rebuild(store, folder, caplog):
    with duckdb.connect(folder / "results.duckdb") as connection:
        connection.execute("CREATE TABLE mine AS SELECT 7")
    store.publish(sample("second"))
    assert (ask(folder, "FROM mine"), kept_aside(folder)) == ([(7,)], [])
    with duckdb.connect(folder / "results.duckdb") as connection:
        connection.execute("DROP VIEW latest_plans")
    store.runs()
    assert ask(folder, "SELECT run_id FROM latest_plans") == [("second",)]
    [old] = kept_aside(folder)
    with duckdb.connect(old) as connection:
        assert connection.sql("FROM mine").fetchall() == [(7,)]
    assert old.name in caplog.text


def test_a_connection_in_the_same_process_is_left_alone(store, folder):
    with duckdb.connect(folder / "results.duckdb") as connection:
        connection.execute("CREATE TABLE mine AS SELECT 7; CHECKPOINT")
        store.publish(sample("second"))
        assert (ids_in(connection, "latest_plans"), kept_aside(folder)) == (["second"], [])


def test_a_store_that_cannot_be_written_to_is_read_all_the_same(folder, monkeypatch):
    def refuse(path, **_):
        raise OSError(errno.EROFS, "Read-only file system", path)

    monkeypatch.setattr(repair, "FileLock", refuse)
    shutil.rmtree(folder / "meta")
    store = Store(folder)
    assert (listed(store), store.load("latest")) == (["first"], sample("first"))
    assert store.query(BOTH)["run_id"].to_pylist() == ["first"] * 2


@pytest.mark.parametrize("name", ["runs.parquet", "plan_sops.parquet"])
@pytest.mark.parametrize("harm", [lambda path: path.unlink(), lambda path: path.write_bytes(b"PAR1")])
def test_a_damaged_run_is_refused_and_not_passed_over(name, harm, store):
    harm(store.publish(sample("second")) / name)
    with pytest.raises(InputError, match=r"second: This run cannot be read.*backup"):
        store.load("latest")
    assert store.load("first") == sample("first")


def test_a_run_under_another_name_is_reported_and_not_listed(store, caplog):
    shutil.copytree(store.run_folder("first"), store.run_folder("first.bak"))
    assert listed(store) == ["first"]
    assert "first.bak: This run cannot be read: its folder should be named first." in caplog.text


def test_a_store_with_a_newer_format_is_refused_and_left_as_it_is(store, folder, monkeypatch):
    with monkeypatch.context() as later:
        for module in ("headline", "index", "record"):
            later.setattr(f"adapters.store.{module}.FORMAT_VERSION", headline.FORMAT_VERSION + 1)
        store.publish(sample("second"))
    files = {path: path.read_bytes() for path in folder.rglob("*.*") if path.is_file()}
    for use in (
        store.runs,
        lambda: store.load("first"),
        lambda: store.query("FROM runs"),
        lambda: store.publish(sample("third")),
    ):
        with pytest.raises(InputError, match=r"stored in format 3.*Upgrade hsop"):
            use()
    assert {path: path.read_bytes() for path in folder.rglob("*.*") if path.is_file()} == files


def test_a_column_that_a_run_lacks_is_empty_and_one_more_is_ignored(store, folder):
    head = store.publish(sample("second")) / "runs.parquet"
    table = pq.read_table(head)
    pq.write_table(table.drop_columns("stopped_early").append_column("new", pa.array([1])), head)
    (folder / "meta/runs.jsonl").unlink()
    assert store.load("second") == sample("second")
    assert ask(folder, "SELECT stopped_early FROM runs ORDER BY run_id") == [(False,), (None,)]
