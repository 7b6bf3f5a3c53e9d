"""Which feeders are failed, stale or outside their limits."""

from datetime import UTC, datetime, timedelta

from tests.store.samples import filled, rows, small

STATES = "SELECT feeder_path, state FROM feeder_status"
HOUR = timedelta(hours=1)


def test_the_state_is_that_of_the_last_attempt_and_the_worst_come_first(tmp_path):
    store = filled(
        tmp_path,
        small("1", "mended", status="failed"),
        small("2", "mended"),
        small("3", "broken"),
        small("4", "broken", status="failed"),
        small("5", "weak", status="infeasible"),
        small("6", "forgotten"),
        small("7", "harmed"),
    )
    store.note_attempt(small("8", "forgotten"), "6", datetime.now(UTC) - HOUR)
    (store.run_folder("7") / "plans.parquet").unlink()
    assert rows(store, STATES) == [
        ("broken", "failed"),
        ("harmed", "damaged"),
        ("forgotten", "stale"),
        ("weak", "outside_limits"),
        ("mended", "ok"),
    ]


def test_a_feeder_that_is_found_unchanged_is_neither_stale_nor_failed(tmp_path):
    store = filled(tmp_path, small("1", days_old=30), small("2", status="failed", name="trial"))
    assert rows(store, "SELECT failed_since FROM fleet_savings") == [(True,)]
    store.note_attempt(small("3"), "1", datetime.now(UTC) + HOUR)
    assert rows(store, "SELECT failed_since FROM fleet_savings") == [(False,)]
    assert store.status(HOUR)["state"].to_pylist() == ["ok"]


def test_a_plan_by_hand_does_not_hide_that_the_scheduled_study_fails(tmp_path):
    nightly = small("1", status="failed", name="nightly")
    store = filled(tmp_path, nightly, small("2"))
    store.note_attempt(nightly, "1", datetime.now(UTC) + HOUR)
    assert rows(store, STATES) == [("north", "failed")]


def test_a_study_of_growth_says_nothing_of_todays_limits(tmp_path):
    sound = small("1"), small("2", status="infeasible", kind="capacity")
    weak = small("3", "south", status="infeasible"), small("4", "south", kind="capacity")
    assert rows(filled(tmp_path, *sound, *weak), STATES) == [("south", "outside_limits"), ("north", "ok")]


def test_a_pattern_that_matched_nothing_is_forgotten_once_it_matches(tmp_path):
    store = filled(tmp_path / "results", small("1", tmp_path / "*.zip", status="failed"))
    assert rows(store, "SELECT state FROM feeder_status") == [("failed",)]
    store.publish(small("2", tmp_path / "north.zip"))
    assert rows(store, STATES) == [(str(tmp_path / "north.zip"), "ok")]


def test_the_exit_status_serves_a_monitor(hsop, tmp_path):
    assert hsop("status").status == 2
    store = filled(tmp_path / "results", small("1", days_old=2))
    assert hsop("status")[::2] == (0, "")
    assert [hsop(f"status --max-age {hours}").status for hours in (47, 49, "nan")] == [1, 0, 2]
    store.publish(small("2", "south", status="infeasible"))
    assert hsop("status").status == 3
    store.publish(small("3", "west", status="failed"))
    result = hsop("status --json")
    assert [feeder["state"] for feeder in result.json["feeders"]] == ["failed", "outside_limits", "ok"]
    assert (result.status, result.json["counts"]["failed"]) == (1, 1)
