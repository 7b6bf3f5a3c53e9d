"""What goes wrong over many runs of the flow, with no one watching."""

import os
import time
import zipfile
from contextlib import nullcontext

import pytest
from prefect.engine import handle_engine_signals
from prefect.flow_engine import run_flow
from prefect.logging.loggers import flow_run_logger

from adapters.inputs import locate
from adapters.store import Store
from flows import pipeline
from flows.orchestration import orphans
from flows.orchestration.flow import run_study
from flows.study.file import load_study
from tests.orchestration.operator_site import PATIENCE_S, backdate
from tests.orchestration.test_flow import break_feeder, last_flow_run
from tests.store.samples import rows, small

pytestmark = pytest.mark.usefixtures("api_url")


def test_a_damaged_run_or_a_failed_morning_does_not_outlast_the_next_run(hsop, site):
    def run():
        result = hsop(f"run {site.study()} --skip-unchanged --json")
        [(state, failed_since)] = rows(
            site.store,
            "SELECT state, failed_since FROM feeder_status LEFT JOIN latest_plans USING (feeder_id)",
        )
        return result, (result.status, state, failed_since)

    site.feeder("a")
    first, _ = run()
    os.truncate(site.store.run_folder(first.json["run_id"]) / "bus_results.parquet", 500)
    second, verdicts = run()
    assert (verdicts, second.json["loss_kw"]) == ((0, "ok", False), first.json["loss_kw"])
    assert first.json["run_id"] in second.err
    break_feeder(site.feeder("a"))
    assert run()[1] == (2, "failed", True)
    site.feeder("a")
    assert run()[1] == (0, "ok", False)


def test_an_archive_that_is_packed_anew_at_a_moved_site_is_unchanged(hsop, site):
    def run(folder, year, method):
        with zipfile.ZipFile(folder / "north.zip", "w") as archive:
            for table in sorted(locate("ieee33").glob("*.csv"), reverse=bool(method)):
                archive.writestr(
                    zipfile.ZipInfo(table.name, (year, 1, 1, 0, 0, 0)), table.read_bytes(), method
                )
        backdate(folder)
        return hsop(f"run {folder}/study.toml --skip-unchanged --json").json

    (before := site.folder / "before").mkdir()
    site.study("before/study", {"cron": "0 6 * * *", "reports": False}, feeder="north.zip")
    first = run(before, 2020, zipfile.ZIP_STORED)
    after = before.rename(site.folder / "after")
    second = run(after, 2021, zipfile.ZIP_DEFLATED)
    assert (second["unchanged"], second["run_id"], first["report"]) == (True, first["run_id"], None)
    [status] = Store(after / "results").status().to_pylist()
    assert status["feeder_path"] == second["feeder_path"] == str(after / "north.zip")
    assert status["created_at"] < status["attempted_at"] < status["overdue_at"]
    assert (status["overdue_at"].hour, status["state"]) == (7, "ok")


def test_a_study_prunes_its_own_runs_when_told_to(hsop, site):
    site.store.publish(small("1", "elsewhere")), site.store.publish(small("2", "elsewhere"))
    for _ in range(3):
        hsop(f"run {site.study(feeder='absent', serve={'keep_runs': 2})}")
    assert site.statuses() == [("absent", "failed")] * 2 + [("ring", "done")] * 2


def test_a_run_that_hangs_fails_at_its_time_limit(hsop, site, client, monkeypatch):
    monkeypatch.setattr(pipeline, "search", lambda job: time.sleep(PATIENCE_S))
    result = hsop(f"run {site.study(feeder='ieee33', serve={'timeout_s': 2})} --json")
    assert (result.status, result.json["findings"][0]["code"]) == (1, "timed_out")
    assert last_flow_run(client).state.is_failed()
    assert site.statuses() == [("ieee33", "failed")]


def test_a_cluster_without_a_worker_is_a_warning_and_then_a_failure(hsop, site, client):
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0", protocol="tcp"
    ) as cluster:
        serve = {"dask_scheduler": cluster.scheduler_address, "worker_wait_s": 1}
        result = hsop(f"run {site.study(feeder='ieee33', serve=serve)}")
    warning, error = result.err.splitlines()
    assert ("Waiting up to 1 s" in warning, "has had no worker for 1 s" in error) == (True, True)
    assert (result.status, site.statuses()) == (1, [("ieee33", "failed")])
    assert last_flow_run(client).state.is_failed()


@pytest.mark.parametrize("ending", ["bad feeder", "bad study", "skipped"])
def test_prefects_engine_logs_no_traceback_for_an_expected_ending(ending, site, client, caplog):
    study = site.study(feeder="absent", **({"sop": 1} if ending == "bad study" else {}))
    run = client.create_flow_run(run_study, parameters={"study_file": str(study)})
    busy = orphans.study_lock(load_study(study)) if ending == "skipped" else nullcontext()
    # As a runner's or a work pool's process does.
    with busy, pytest.raises(SystemExit), handle_engine_signals(run.id):
        run_flow(run_study, flow_run=run, error_logger=flow_run_logger(run))
    assert client.read_flow_run(run.id).state.name == ("Skipped" if ending == "skipped" else "Failed")
    assert "Finished in state" in caplog.text
    assert ("Traceback" in caplog.text, "unexpected" in caplog.text) == (False, False)
