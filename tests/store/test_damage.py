"""One damaged file harms one run."""

import errno
import os
import shutil

import pytest

from adapters.store import Store, repair
from tests.store.samples import ask, listed, rows, sample

HARMS = {
    "cut": lambda path: os.truncate(path, 500),
    "empty": lambda path: path.write_bytes(b""),
    "text": lambda path: path.write_text("not Parquet"),
    "lost": lambda path: path.unlink(),
}
RUNS_IN = " UNION ".join(f"SELECT run_id FROM {table}" for table in ("runs", "bus_results", "latest_plans"))


def flip_a_bit_unseen(path):
    """As a failing disk does, which changes neither size nor date."""
    stat, content = path.stat(), bytearray(path.read_bytes())
    content[60] ^= 1
    path.write_bytes(content)
    os.utime(path, ns=(stat.st_atime_ns, stat.st_mtime_ns))


@pytest.mark.parametrize(
    ("table", "harm"),
    [("bus_results", "cut"), ("plans", "empty"), ("runs", "text"), ("runs", "lost"), ("plan_sops", "lost")],
)
def test_a_damaged_run_is_named_and_left_out(table, harm, store, folder, hsop):
    HARMS[harm](store.publish(sample("second")) / f"{table}.parquet")
    result = hsop(f"sql '{RUNS_IN} UNION SELECT run_id FROM plan_changes' --store {folder} --json")
    assert (result.status, result.json["rows"]) == (0, [{"run_id": "first"}])
    assert result.err.startswith("warning: Run second is left out.")
    assert f"{table}.parquet" in result.err
    assert ask(folder, RUNS_IN) == [("first",)]
    listing = hsop(f"runs --store {folder}")
    assert ("second" in listing.out, "second" in listing.err) == (False, True)


def test_a_run_is_back_once_its_file_is_restored(store):
    file = store.publish(sample("second")) / "bus_results.parquet"
    backup = file.read_bytes()
    HARMS["cut"](file)
    assert rows(store, "SELECT run_id FROM damaged_runs") == [("second",)]
    file.write_bytes(backup)
    assert (listed(store), store.load("second")) == (["first", "second"], sample("second"))


def test_an_audit_finds_what_only_the_checksums_show(store, folder, hsop):
    run = store.publish(sample("second", attachments={"model.xml": bytes(100)}))
    assert hsop(f"audit --store {folder}") == (0, "2 runs checked: none is damaged.\n", "")
    for name in ("bus_results.parquet", "attachments/model.xml"):
        flip_a_bit_unseen(run / name)
    result = hsop(f"audit --store {folder} --json")
    [finding] = result.json["findings"]
    assert (result.status, result.json["runs"], finding["code"]) == (1, 2, "damaged_run")
    assert ("bus_results.parquet" in finding["cause"], "model.xml" in finding["cause"]) == (True, True)
    assert listed(store) == ["first"]


def test_a_damaged_run_is_left_out_of_a_store_that_cannot_be_written_to(store, folder, tmp_path, monkeypatch):
    def refuse(path, **_):
        raise OSError(errno.EROFS, "Read-only file system", path)

    HARMS["cut"](store.publish(sample("second")) / "bus_results.parquet")
    copy = shutil.copytree(folder, tmp_path / "copy")
    monkeypatch.setattr(repair, "FileLock", refuse)
    assert rows(Store(copy), RUNS_IN) == [("first",)]
    assert len(Store(copy).audit()[1]) == 1
    assert list(copy.rglob("*.damaged")) == []
