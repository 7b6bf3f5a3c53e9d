import json
import subprocess
import sys
from datetime import UTC, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import pyarrow.parquet as pq
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from adapters.store import Store, new_run_id
from schemas import InputError, Study
from schemas.feeder import TABLES as FEEDER_TABLES
from schemas.tables import TABLES
from tests.cli.made_runs import SOP, made_plan, made_run, made_schedule, ring
from tests.report import runs
from tests.store.samples import listed, sample


@pytest.fixture(scope="module")
def common(tmp_path_factory):
    return Store(tmp_path_factory.mktemp("common"))


def round_trip(store, run):
    run = run.model_copy(update={"run_id": new_run_id()})
    store.publish(run)
    loaded = store.load(run.run_id)
    assert loaded == run
    return loaded


@pytest.mark.parametrize("kind", runs.KINDS)
def test_a_run_comes_back_as_it_went_in(kind, common):
    attachments = {"a b.xml.gz": b"\0\xff", "plans.parquet": b"", ".hidden": b"1"}
    run = kind(runs.feeder(name=runs.MARKUP)).model_copy(update={"attachments": attachments})
    for path in common.run_folder(round_trip(common, run).run_id).glob("*.parquet"):
        assert pq.read_schema(path).equals(TABLES[path.stem])


@settings(max_examples=12)
@given(st.text(), st.floats(allow_nan=False, allow_infinity=False), st.integers(0, 2**70))
def test_any_name_figure_and_seed_is_kept_exactly(common, name, figure, seed):
    run = made_run(ring(name), Study(name=name, seed=seed), plans=[made_plan(loss_kw=figure, reason=name)])
    round_trip(common, run)
    newest = common.runs().to_pylist()[-1]
    assert (newest["study_name"], newest["loss_kw"]) == (name, figure)


def test_every_kind_of_equipment_is_kept(common):
    windings = {"sn_mva": 1, "vn_from_kv": 10, "vn_to_kv": 10, "r_percent": 1, "x_percent": 4}
    more = {
        "transformers": [
            {"id": "t", "from_bus": "1", "to_bus": "2", "max_loading_percent": None, **windings}
        ],
        "switches": [{"id": "s", "bus": "1", "element": "t", "kind": "fuse", "switchable": True}],
        "generators": [{"id": "g", "bus": "2", "p_kw": 5, "profile": "sun", "in_service": False}],
        "shunts": [{"id": "c", "bus": "3", "q_kvar": -300}],
    }
    feeder = type(ring())(**dict(ring(approximate=True)) | more)
    assert all(getattr(feeder, name) for name in FEEDER_TABLES)
    round_trip(common, made_run(feeder, given=made_plan(sops=[SOP], open=())))


@pytest.mark.parametrize("zone", [ZoneInfo("Europe/Stockholm"), timezone(timedelta(hours=-3.5)), None])
def test_a_schedule_keeps_its_clock_through_a_clock_change(zone, common):
    run = made_schedule(16)
    instants = [datetime(2026, 10, 24, 23, tzinfo=UTC) + timedelta(minutes=15 * n) for n in range(16)]
    times = [one.astimezone(zone) if zone else one.replace(tzinfo=None) for one in instants]
    periods = [
        one.model_copy(update={"time": time})
        for one, time in zip(run.outcome.schedule.periods, times, strict=True)
    ]
    schedule = run.outcome.schedule.model_copy(update={"periods": tuple(periods), "states": ((), ("a",), ())})
    loaded = round_trip(common, made_run(schedule=schedule)).outcome.schedule
    assert [period.time.isoformat() for period in loaded.periods] == [time.isoformat() for time in times]


def test_ids_are_unique_and_sort_by_time():
    ids = [new_run_id() for _ in range(2000)]
    assert len(set(ids)) == len(ids)
    assert [one[:-5] for one in ids] == sorted(one[:-5] for one in ids)


def test_a_run_is_published_once(store):
    assert store.publish(sample("first", runs.failed_run)) == store.run_folder("first")
    assert (listed(store), store.load("first")) == (["first"], sample("first"))


def test_a_run_is_found_by_id_by_prefix_and_as_the_latest(store):
    for run_id in ("first-2", "second"):
        store.publish(sample(run_id))
    found = [store.load(reference).run_id for reference in ("first", "first-", "s", "latest")]
    assert found == ["first", "first-2", "second", "second"]
    for reference, message in [
        ("fir", "More than one"),
        ("x", "no run 'x'"),
        ("", "no run"),
        ("..", "no run"),
    ]:
        with pytest.raises(InputError, match=message):
            store.load(reference)


def test_a_feeders_latest_run_is_the_newest_of_its_study_that_did_not_fail(store):
    wanted = sample("b", runs.infeasible_run, input_hash="abc", versions={"hsop": "1"})
    others = [
        sample("a"),
        sample("c", runs.failed_run),
        sample("d", feeder_path="x"),
        sample("e", study=Study()),
    ]
    for run in (wanted, *others):
        store.publish(run.model_copy(update={"run_id": f"g{run.run_id}"}))
    latest = store.latest("Hillside", "Hillside")
    assert (latest.run_id, latest.feeder) == ("gb", None)
    assert (latest.study, latest.input_hash, latest.versions) == (wanted.study, "abc", {"hsop": "1"})
    assert store.latest("Hillside", "elsewhere") is None


def test_looking_where_there_is_no_store_makes_none(tmp_path):
    store = Store(tmp_path / "typo")
    assert (listed(store), store.latest(None, "ring")) == ([], None)
    for use in (store.load, store.query):
        with pytest.raises(InputError, match="typo: No run is stored here"):
            use("latest")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("changes", [{"run_id": "../out"}, {"run_id": ".x"}, {"attachments": {"../x": b""}}])
def test_nothing_is_written_outside_a_runs_folder(changes, common):
    before = listed(common)
    with pytest.raises(InputError, match="cannot"):
        common.publish(sample("named").model_copy(update=changes))
    assert listed(common) == before


def test_publishing_to_a_sound_store_does_not_import_duckdb(store, folder):
    code = """
import json, sys
import adapters.store
at_import = "pyarrow" in sys.modules
from tests.cli.made_runs import made_run
adapters.store.Store(sys.argv[1]).publish(made_run())
print(json.dumps([at_import, "duckdb" in sys.modules]))
"""
    root = __file__.rpartition("tests")[0]
    done = subprocess.run([sys.executable, "-c", code, folder], cwd=root, capture_output=True, check=True)
    assert (json.loads(done.stdout), listed(store)) == ([False, False], ["first", "made"])
