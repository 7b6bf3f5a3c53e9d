import duckdb
import pytest

from adapters.store import Store
from adapters.store.sql import SCHEMAS
from adapters.store.views import VIEWS
from schemas import InputError, Study
from schemas.columns import description_of
from tests.cli.made_runs import SOP, made_plan, made_run, made_schedule, ring
from tests.report import runs
from tests.store import manual
from tests.store.samples import sample


def planned(run_id, feeder_path, loss_kw, input_hash="", **plan):
    run = made_run(
        ring(approximate=True), Study(sop_model="ideal"), plans=[made_plan(loss_kw=loss_kw, **plan)]
    )
    return run.model_copy(update={"run_id": run_id, "feeder_path": feeder_path, "input_hash": input_hash})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The grid as it stands loses 20 kW in north and south."""
    folder = tmp_path_factory.mktemp("fleet")
    for run in (
        planned("1", "north", 5),
        planned("3", "north", 12, "new", open=("a", "tie"), sops=[SOP]),
        planned("2", "north", 15),
        sample("4", runs.failed_run, feeder_path="north"),
        sample("5", runs.failed_run, feeder_path="south"),
        planned("6", "south", 2),
        made_schedule(8).model_copy(update={"run_id": "7", "feeder_path": "south"}),
        sample("8", runs.infeasible_run, feeder_path="west"),
    ):
        Store(folder).publish(run)
    return folder


@pytest.fixture(scope="module")
def ask(folder):
    """As an analyst who has attached the catalogue to a database of their own."""
    with duckdb.connect() as connection:
        connection.execute(f"ATTACH '{folder}/results.duckdb' AS hsop (READ_ONLY)")
        yield lambda sql: connection.sql(sql).fetchall()


def test_the_latest_plan_is_the_newest_that_did_not_fail_and_tells_of_a_failure_since(ask):
    columns = "feeder_path, run_id, failed_since, to_open, to_close, sop_sites"
    assert ask(f"SELECT {columns} FROM hsop.latest_plans ORDER BY 1") == [
        ("north", "3", True, ["a"], [], ["tie"]),
        ("south", "6", False, ["b"], ["tie"], []),
        ("west", "8", False, ["L8"], ["T1"], []),
    ]


def test_the_fleet_is_ranked_by_saving(ask):
    columns = "rank, feeder_path, saving_kw, saving_percent, feasible, sop_model, approximate"
    assert ask(f"SELECT {columns} FROM hsop.fleet_savings") == [
        (1, "south", 18, 90, True, "ideal", True),
        (2, "north", 8, 40, True, "ideal", True),
        (3, "west", None, None, False, "physical", False),
    ]


def test_a_plan_is_compared_with_the_one_before_it(ask):
    columns = (
        "previous_run_id, input_changed, loss_change_kw, newly_open, no_longer_open, sops_added, sops_removed"
    )
    assert ask(f"SELECT run_id, {columns} FROM hsop.plan_changes") == [
        ("3", "2", True, -3, ["a", "tie"], ["b"], ["tie"], [])
    ]


def test_equipment_has_its_id_and_the_operators_name(ask):
    assert ask("SELECT switch, name, open, given_open FROM hsop.plan_switches WHERE run_id = '6'") == [
        ("b", None, True, False),
        ("tie", "Mill Lane", False, True),
    ]
    for table in ("plan_sops", "schedule_setpoints"):
        assert ask(f"SELECT DISTINCT site, name FROM hsop.{table}") == [("tie", "Mill Lane")]


def test_a_schedule_has_its_events_and_its_mean_loss(ask):
    assert ask("SELECT period, local_time::TEXT, state, switch_ops FROM hsop.schedule_events") == [
        (0, "2026-01-01 00:00:00", 0, 2),
        (4, "2026-01-01 01:00:00", 1, 2),
    ]
    assert ask("SELECT loss_kw, given_loss_kw FROM hsop.runs WHERE kind = 'schedule'") == [(8, 16)]


def test_the_catalogue_has_only_views_in_the_storage_format_of_duckdb_1_0(ask):
    assert ask("FROM duckdb_tables()") == []
    assert ask("SELECT tags['storage_version'] FROM duckdb_databases() WHERE database_name = 'hsop'") == [
        ("v1.0.0+",)
    ]


def test_every_column_carries_its_description(ask, folder):
    expected = [(name, one.name, description_of(one)) for name, schema in SCHEMAS.items() for one in schema]
    sql = "SELECT table_name, column_name, comment FROM duckdb_columns() WHERE NOT internal"
    assert sorted(ask(sql)) == sorted(expected)
    assert Store(folder).query(sql)["comment"].null_count == 0
    assert [column for column in expected if not column[2].endswith(".")] == []


def test_every_view_has_the_types_of_its_schema(folder):
    with duckdb.connect(folder / "results.duckdb", read_only=True) as connection:
        for name, schema in SCHEMAS.items():
            assert connection.table(name).types == connection.from_arrow(schema.empty_table()).types, name


def test_every_view_answers_when_it_alone_is_named(folder):
    for name, view in VIEWS.items():
        assert Store(folder).query(f"FROM {name.upper()}").column_names == view.schema.names


def test_the_index_says_what_the_record_says(folder):
    index = Store(folder).runs()
    assert (
        index.to_pylist()
        == Store(folder).query("FROM runs ORDER BY run_id").select(index.column_names).to_pylist()
    )


@pytest.mark.parametrize(
    ("sql", "message"),
    [
        ("SELECT nothing FROM plans", '"nothing" not found'),
        ("FROM latest_plan", "Did you mean 'latest_plans'"),
        (" -- ", "empty"),
        ("DELETE FROM runs", "delete"),
        ("SELECT feeder_name::INT FROM runs", "Conversion"),
    ],
)
def test_a_bad_query_is_an_input_error(sql, message, folder):
    with pytest.raises(InputError, match=f"(?i){message}"):
        Store(folder).query(sql)


def test_the_manual_lists_the_tables_as_they_are():
    assert manual.PAGE.read_text(encoding="utf-8") == manual.page(), "Run python -m tests.store.manual"
