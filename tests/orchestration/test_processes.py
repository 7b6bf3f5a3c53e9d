"""Real processes on loopback, in a folder that has the user's own `flows/`."""

import json
import re
import sys
from pathlib import Path

import httpx
import psutil

import flows
from tests.orchestration.operator_site import HSOP, PATIENCE_S, wait_until

EXAMPLES = Path(__file__).parents[2] / "examples"
DASK = [sys.executable, "-P", "-m", "dask"]
ON_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def running(process):
    """Lets a wait fail at once, with the reason."""
    assert process.poll() is None, process.err()
    return process


def test_two_first_runs_at_once_plan_the_examples_and_say_nothing_else(site):
    studies = EXAMPLES / "sweden533.toml", EXAMPLES / "cim" / "study.toml"
    processes = [site.start(*HSOP, "run", study, "--store", "results", "--json") for study in studies]
    assert [(process.wait(PATIENCE_S), process.err()) for process in processes] == [(0, "")] * 2
    for document in (json.loads(process.out()) for process in processes):
        assert document["loss_kw"] < document["given"]["loss_kw"]
        assert site.store.load(document["run_id"]).outcome.recommended.verification
        assert document["run_id"] in Path(document["report"]).read_text(encoding="utf-8")
    observed = {pid for pid, _ in site.contacts()}
    assert len(observed) >= 4, "two commands, and the server of each"
    assert not any(map(psutil.pid_exists, observed))
    assert site.hosts_beyond_loopback() == set()


def test_a_served_study_fires_twice_and_sigterm_leaves_no_process(site):
    site.feeder("north")
    study = site.study(serve={"cron": "* * * * * */2", "time_zone": "Asia/Kathmandu"})
    serving = site.start(*HSOP, "serve", study, "--port", "0", "--limit", "1")
    address = wait_until(lambda: re.search(r"http://127\.0\.0\.1:\d+", running(serving).out()))[0]

    def runs_in(state):
        query = {"flow_runs": {"state": {"type": {"any_": [state]}}}, "sort": "START_TIME_ASC"}
        assert "Traceback" not in running(serving).err()
        return httpx.post(f"{address}/api/flow_runs/filter", json=query, timeout=60).json()

    wait_until(lambda: len([run for run in runs_in("COMPLETED") if run["auto_scheduled"]]) >= 2)
    first, second, *_ = runs_in("COMPLETED")
    assert first["state"]["message"] == "1 feeder: 1 planned, 0 unchanged."
    assert second["state"]["message"] == "1 feeder: 0 planned, 1 unchanged."
    assert first["end_time"] <= second["start_time"]
    assert site.statuses() == [("north", "done")]
    assert "<html" in httpx.get(address, headers={"accept": "text/html"}, follow_redirects=True).text

    family = wait_until(lambda: len(found := serving.children(recursive=True)) >= 2 and found)
    serving.terminate()
    assert serving.wait(PATIENCE_S) == 0
    assert [process for process in family if process.is_running()] == []
    assert "Traceback" not in serving.err()
    assert site.hosts_beyond_loopback() == set()


def test_each_of_20_feeders_is_published_once_though_a_dask_worker_is_killed(site, api_url):
    from distributed import Client

    folders = [site.feeder(f"feeder-{number:02}", 0.6 + number / 50) for number in range(20)]
    scheduler = site.start(*DASK, "scheduler", "--port", "0", *ON_LOOPBACK)
    address = wait_until(lambda: re.search(r"tcp://127\.0\.0\.1:\d+", running(scheduler).err()))[0]
    options = [address, "--nthreads", "1", "--no-nanny", *ON_LOOPBACK]
    victim, survivor = (
        site.start(*DASK, "worker", "--name", name, *options) for name in ("victim", "survivor")
    )
    study = site.study(serve={"dask_scheduler": address})
    with Client(address, set_as_default=False) as dask:
        dask.wait_for_workers(2, timeout=PATIENCE_S)
        [place] = [
            place for place, each in dask.scheduler_info()["workers"].items() if each["name"] == "victim"
        ]
        run = site.start(*HSOP, "run", study, "--json", api_url=api_url)
        wait_until(lambda: running(run) and len(site.statuses()) >= 5)
        # Frozen first, so that it certainly dies with work in hand.
        victim.suspend()
        wait_until(lambda: running(run) and dask.processing()[place])
        assert len(site.statuses()) < 20
        victim.kill()
        assert (run.wait(PATIENCE_S), run.err()) == (0, "")

    assert site.statuses() == [(folder.name, "done") for folder in folders]
    for folder, document in zip(folders, json.loads(run.out())["runs"], strict=True):
        if folder in folders[::4]:
            assert (
                site.store.load(document["run_id"]).outcome.plans == flows.plan(folder, study).outcome.plans
            )
    assert {run.pid, scheduler.pid, victim.pid, survivor.pid} <= {pid for pid, _ in site.contacts()}
    assert site.hosts_beyond_loopback() == set()
