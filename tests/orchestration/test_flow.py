"""`hsop run` in this process, against the shared server."""

import errno
import socket
import threading
import time
from pathlib import Path

import pytest
from prefect.client.schemas.filters import ArtifactFilter, FlowRunFilter, LogFilter
from prefect.client.schemas.sorting import FlowRunSort
from prefect.settings import PREFECT_API_URL, temporary_settings

from flows import pipeline
from flows.orchestration import faults, orphans, tasks
from flows.study.file import load_study
from schemas import VerificationError
from tests.orchestration.operator_site import backdate, wait_until

pytestmark = pytest.mark.usefixtures("api_url")


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    for step in (tasks.read, tasks.publish):
        monkeypatch.setattr(step, "retry_delay_seconds", [0] * step.retries)
    monkeypatch.setattr(faults, "SETTLE_S", 2.0)


@pytest.fixture
def deaf_port():
    """A port of our own that takes no connection."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


def calls_of(monkeypatch, name, *errors):
    """Count the calls of a step of the pipeline, the first of which raise `errors`."""
    calls, step = [], getattr(pipeline, name)

    def counted(*arguments):
        calls.append(arguments)
        if len(calls) <= len(errors):
            raise errors[len(calls) - 1]
        return step(*arguments)

    monkeypatch.setattr(pipeline, name, counted)
    return calls


def last_flow_run(client):
    started = FlowRunFilter(start_time={"is_null_": False})
    return client.read_flow_runs(flow_run_filter=started, sort=FlowRunSort.START_TIME_DESC, limit=1)[0]


def break_feeder(folder):
    with (folder / "branches.csv").open("a") as file:
        file.write("99,1,nowhere,0.1,0.1,1\n")
    backdate(folder)


def test_a_run_prints_its_plan_and_shows_tasks_logs_and_an_artifact(hsop, site, client):
    result = hsop(f"run {site.study(feeder='ieee33')}")
    assert (result.status, result.err) == (0, "")
    # Baran and Wu's feeder, and its published optimum.
    assert "202.7 to 139.6 kW" in result.out
    run = last_flow_run(client)
    assert run.state.is_completed()
    of_run = {"any_": [run.id]}
    [artifact] = client.read_artifacts(artifact_filter=ArtifactFilter(flow_run_id=of_run))
    assert "202.7 to 139.6 kW" in artifact.data

    def completed():
        found = client.read_task_runs(flow_run_filter=FlowRunFilter(id=of_run))
        return sorted((each for each in found if each.state.is_completed()), key=lambda each: each.start_time)

    wait_until(lambda: len(completed()) == 5)
    steps = ("read", "validate", "plan", "verify", "publish")
    assert [each.name for each in completed()] == [f"{step} ieee33" for step in steps]
    wait_until(
        lambda: any("candidates" in log.message for log in client.read_logs(LogFilter(flow_run_id=of_run)))
    )


@pytest.mark.parametrize(
    ("settings", "field"),
    [
        ({"kind": "pareto", "feeder": "ieee33", "pareto.objectives": ["loss", "switch_ops"]}, "plans"),
        ({"kind": "schedule", "feeder": "ieee33-day", "max_switch_ops": 2}, "periods"),
        (
            {"kind": "compare", "feeder": "ieee33", "compare.seeds": 2, "compare.evaluations": 200},
            "standings",
        ),
    ],
    ids=["pareto", "schedule", "compare"],
)
def test_every_kind_of_study_runs(hsop, site, settings, field):
    result = hsop(f"run {site.study(**settings)} --json")
    assert (result.status, result.err) == (0, "")
    assert len(result.json[field]) > 1
    assert Path(result.json["report"]).is_file()


@pytest.mark.parametrize(("kind", "header"), [("outages", "SAIDI h"), ("capacity", "With switching")])
def test_a_fleet_is_listed_by_the_figures_of_its_kind(hsop, site, kind, header):
    result = hsop(f"run {site.study(kind=kind, feeder=['ieee33', 'absent'], max_switch_ops=2)}")
    assert (header in result.out, site.statuses()) == (True, [("absent", "failed"), ("ieee33", "done")])


def test_no_plan_within_the_limits_is_status_3_and_no_failure(hsop, site, client):
    result = hsop(f"run {site.study(feeder='ieee33', vmin=0.99)} --json")
    assert (result.status, result.json["status"], result.json["feasible"]) == (3, "infeasible", False)
    assert last_flow_run(client).state.is_completed()


def test_a_bad_feeder_is_stored_as_failed_is_not_retried_and_stops_no_other(hsop, site, client, monkeypatch):
    site.feeder("a"), break_feeder(site.feeder("b")), site.feeder("c", 0.9)
    reads = calls_of(monkeypatch, "read_input")
    result = hsop(f"run {site.study(feeder=['exports/*', 'absent/*'])}")
    assert result.status == 2
    assert site.statuses() == [("*", "failed"), ("a", "done"), ("b", "failed"), ("c", "done")]
    assert len(reads) == 3
    assert all(line.startswith("error: ") for line in result.err.splitlines())
    assert "nowhere" in result.err
    assert "nowhere" in str(
        site.store.query("SELECT cause FROM findings WHERE severity = 'error'").to_pylist()
    )
    state = last_flow_run(client).state
    assert (state.is_failed(), state.message) == (True, "2 of 4 feeders failed; 2 planned, 0 unchanged.")
    assert state.message in result.out


def test_a_plan_that_fails_verification_is_not_stored(hsop, site, monkeypatch):
    calls = calls_of(monkeypatch, "verify", VerificationError("the loss differs"))
    result = hsop(f"run {site.study(feeder='ieee33')} --json")
    assert (result.status, result.json["status"], len(calls)) == (1, "failed", 1)
    assert "open" not in result.json
    assert site.store.load("latest").outcome.plans == ()


def test_only_what_has_changed_is_planned_again(hsop, site, monkeypatch):
    def planned(options="--skip-unchanged", **settings):
        runs = hsop(f"run {site.study(**settings)} --json {options}").json["runs"]
        assert all(run["loss_kw"] > 0 for run in runs)
        return [run["feeder"] for run in runs if not run["unchanged"]]

    site.feeder("a"), site.feeder("b")
    assert planned() == ["a", "b"]
    site.feeder("a"), site.feeder("b", 0.9)
    assert planned(threads=1) == ["b"]
    assert planned(feeder="exports/a", seed=1) == ["a"]
    assert planned("", feeder="exports/a", seed=1) == ["a"]
    newer = pipeline.versions() | {"hsop": "99"}
    monkeypatch.setattr(pipeline, "versions", lambda: newer)
    assert planned(feeder="exports/b") == ["b"]
    assert len(site.statuses()) == 6


def test_an_interrupted_fleet_resumes_where_it_stopped(hsop, site, monkeypatch):
    site.feeder("a"), site.feeder("b")
    search = pipeline.search

    def interrupted_at_b(job):
        if job.run.feeder_name == "b":
            raise KeyboardInterrupt
        return search(job)

    with monkeypatch.context() as patch:
        patch.setattr(pipeline, "search", interrupted_at_b)
        assert hsop(f"run {site.study()}")[::2] == (1, "error: Interrupted.\n")
    assert site.statuses() == [("a", "done")]
    assert hsop(f"run {site.study()} --skip-unchanged").status == 0
    assert site.statuses() == [("a", "done"), ("b", "done")]


def test_two_runs_do_not_look_for_the_same_changes(hsop, site):
    study = site.study(feeder="ieee33")
    with orphans.study_lock(load_study(study)):
        result = hsop(f"run {study} --skip-unchanged")
    assert (result.status, site.statuses()) == (1, [])
    assert "still going" in result.err


def test_a_table_that_is_valid_when_half_written_is_read_again(hsop, site, monkeypatch):
    branches = site.feeder("a") / "branches.csv"
    whole = branches.read_text()
    branches.write_text("".join(whole.splitlines(keepends=True)[:-5]))
    begun = calls_of(monkeypatch, "begin")

    def finish():
        wait_until(lambda: begun)
        time.sleep(0.3)
        branches.write_text(whole)

    monkeypatch.setattr(faults, "SETTLE_S", 4.0)
    writer = threading.Thread(target=finish)
    writer.start()
    result = hsop(f"run {site.study()} --json")
    writer.join()
    assert (result.status, len(result.json["open"])) == (0, 5)
    assert "changed while it was being read. Trying again." in result.err


def test_a_store_that_is_away_for_a_moment_gets_the_run(hsop, site, monkeypatch):
    calls = calls_of(monkeypatch, "publish", *[OSError(errno.ESTALE, "Stale file handle")] * 2)
    assert hsop(f"run {site.study(feeder='ieee33')}").status == 0
    assert (len(calls), site.statuses()) == (3, [("ieee33", "done")])


def test_a_full_disk_fails_the_run_and_names_no_run_id(hsop, site, monkeypatch):
    calls_of(monkeypatch, "publish", OSError(errno.ENOSPC, "No space left on device"))
    result = hsop(f"run {site.study(feeder='ieee33')} --json")
    assert (result.status, result.json["run_id"], site.statuses()) == (1, None, [])
    assert "No space left" in result.err


def test_a_worker_with_other_versions_does_not_plan(site):
    run = pipeline.blank_run("ieee33", load_study(site.study()))
    job = pipeline.Job(run.model_copy(update={"versions": run.versions | {"numba": "0.1"}}))
    with pytest.raises(Exception, match=r"numba .*, not 0\.1"):
        tasks.plan.fn("ieee33", tasks.Parcel(job))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"sop": 1}, "Did you mean 'sops'?"),
        ({"feeder": []}, "No feeder is named."),
        ({"store": "study.toml"}, "Results cannot be stored here"),
        ({"serve": {"dask_scheduler": "tcp://127.0.0.1:port"}}, "is no address"),
    ],
)
def test_a_bad_study_is_one_line_and_status_2(hsop, site, settings, words):
    result = hsop(f"run {site.study(**settings)}")
    assert (result.status, result.out, len(result.err.splitlines())) == (2, "", 1)
    assert words in result.err


def test_a_server_that_does_not_answer_is_named(hsop, site, deaf_port):
    with temporary_settings({PREFECT_API_URL: f"http://127.0.0.1:{deaf_port}/api"}):
        result = hsop(f"run {site.study(feeder='ieee33')} --json")
    assert (result.status, result.json["findings"][0]["code"]) == (1, "service_unavailable")
    assert f"127.0.0.1:{deaf_port}" in result.err


def test_a_dask_scheduler_that_does_not_answer_is_named(hsop, site, deaf_port):
    import dask

    address = f"tcp://127.0.0.1:{deaf_port}"
    with dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        result = hsop(f"run {site.study(feeder='ieee33', serve={'dask_scheduler': address})}")
    assert (result.status, site.statuses()) == (1, [])
    assert result.err.startswith(f"error: The Dask scheduler at {address} does not answer.")
