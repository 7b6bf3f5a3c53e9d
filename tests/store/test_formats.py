"""A store of each format, which every later version must open, and the manual's queries on it."""

import gzip
import json
import re
import shutil

import duckdb
import pytest

from adapters.store import Store
from schemas.run import FORMAT_VERSION
from tests.store import manual
from tests.store.make_fixture import EXPECTED, column_types, fixture_of, from_json


@pytest.fixture(scope="module", params=range(1, FORMAT_VERSION + 1), ids="format_{}".format)
def fixture(request):
    return fixture_of(request.param)


@pytest.fixture(scope="module")
def expected(fixture):
    return json.loads(gzip.decompress((fixture / EXPECTED).read_bytes()))


@pytest.fixture(scope="module")
def runs(expected):
    return [from_json(fields) for fields in expected["runs"]]


@pytest.fixture(scope="module")
def folder(fixture, tmp_path_factory):
    folder = shutil.copytree(fixture, tmp_path_factory.mktemp("old") / "store")
    Store(folder).runs()
    return folder


@pytest.fixture(scope="module")
def ask(folder):
    with duckdb.connect(folder / "results.duckdb", read_only=True) as connection:
        yield lambda sql: connection.sql(sql).to_arrow_table().to_pylist()


def test_every_run_opens_whole(folder, runs):
    assert [Store(folder).load(run.run_id) for run in runs] == runs
    assert {(run.study.kind, run.status) for run in runs} >= {
        *((kind, "done") for kind in ("plan", "pareto", "schedule", "compare")),
        ("plan", "infeasible"),
        ("plan", "failed"),
    }


def test_sql_says_of_each_plan_whether_its_steps_are_safe(ask, runs):
    stored = {(row["run_id"], row["plan"]): row["safe"] for row in ask("FROM plans")}
    plans = {(run.run_id, number): plan for run in runs for number, plan in enumerate(run.outcome.plans)}
    assert stored == {key: all(step.safe for step in plan.steps) for key, plan in plans.items()}
    for row in ask("FROM latest_plans"):
        assert row["all_steps_safe"] == stored[row["run_id"], row["plan"]]


def test_no_column_is_gone_or_retyped(expected):
    """A list of records may gain fields, so only its kind is compared."""

    def kinds(columns):
        return {(name, re.sub("struct<.*", "", kind)) for name, kind in columns.items()}

    assert kinds(expected["columns"]) - kinds(column_types()) == set()


@pytest.mark.parametrize("sql", manual.example_queries(), ids=lambda sql: re.search(r"FROM (\w+)", sql)[1])
def test_each_query_in_the_manual_finds_something(sql, ask):
    assert ask(sql)


def test_the_manuals_queries_give_the_front_and_its_cheapest_plan_that_meets_a_voltage(ask, runs):
    [plans] = [run.outcome.plans for run in runs if run.study.kind == "pareto"]
    front, [cheapest] = (ask(sql) for sql in manual.example_queries() if "'pareto'" in sql)
    assert {row["plan"]: row["loss_kw"] for row in front} == dict(enumerate(plan.loss_kw for plan in plans))
    strong = [plan for plan in plans if plan.vmin_pu >= 0.95]
    assert 1 < len(strong) < len(plans)
    assert plans[cheapest["plan"]] == min(strong, key=lambda plan: plan.economics.yearly_cost)


def test_the_tables_add_up(ask, runs):
    sums = "SELECT run_id, plan, sum(loss_kw) AS branches_kw FROM branch_results GROUP BY ALL"
    for row in ask(f"FROM plans JOIN ({sums}) USING (run_id, plan)"):
        assert row["branches_kw"] + row["converter_loss_kw"] == pytest.approx(row["loss_kw"])
        assert abs(row["loss_difference_kw"]) < 0.01
    [schedule] = [run.outcome.schedule for run in runs if run.outcome.schedule]
    [row] = ask("SELECT sum(loss_kw * hours) AS kwh FROM schedule_periods")
    assert row["kwh"] == pytest.approx(schedule.energy_loss_kwh)
