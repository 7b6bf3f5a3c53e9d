"""A feeder is the same feeder however its path is spelt, and wherever its site has moved."""

import pytest

from adapters.store import Store
from flows import pipeline
from schemas import Study
from tests.store.samples import filled, rows, small

LATEST = "SELECT run_id FROM latest_plans ORDER BY 1"


@pytest.fixture
def site(tmp_path):
    site = tmp_path / "site"
    for folder in ("north", "studies", "other/north"):
        (site / folder).mkdir(parents=True)
    (site / "north/buses.csv").touch()
    (site / "link").symlink_to("north")
    return site


def test_every_spelling_of_a_path_is_one_feeder(site):
    spellings = ("north", "studies/../north", "north/buses.csv", "link", "north/../north/.")
    store = filled(site / "results", *(small(str(n), site / path) for n, path in enumerate(spellings)))
    assert rows(store, LATEST) == [("4",)]
    assert rows(store, "SELECT run_id, previous_run_id FROM plan_changes") == [("4", "3")]


def test_a_run_records_the_plain_path(site):
    for spelling in ("studies/../north", "north/buses.csv"):
        assert pipeline.blank_run(str(site / spelling), Study()).feeder_path == str(site / "north")


def test_a_site_that_is_moved_keeps_its_feeders_though_their_data_changes(site):
    filled(site / "results", small("1", site / "north", input_hash="a"), small("2", site / "other/north"))
    moved = site.rename(site.with_name("moved"))
    assert Store(moved / "results").latest(None, str(moved / "north")).run_id == "1"
    store = filled(moved / "results", small("3", moved / "north", input_hash="b"))
    assert rows(store, LATEST) == [("2",), ("3",)]


def test_a_feeder_that_moves_alone_is_known_by_its_data_and_a_copy_is_another(site, tmp_path):
    runs = small("1", site / "north", input_hash="a"), small("2", site / "other/north", input_hash="a")
    store = filled(tmp_path / "results", *runs)
    store.publish(small("3", (site / "north").rename(site / "studies/north"), input_hash="a"))
    assert rows(store, LATEST) == [("2",), ("3",)]


def test_a_link_that_leads_to_each_days_export_is_one_feeder(site):
    store = filled(site / "results", small("1", site / "link"))
    (site / "link").unlink()
    (site / "link").symlink_to("other/north")
    store.publish(small("2", site / "link"))
    assert rows(store, LATEST) == [("2",)]
