import csv
from pathlib import Path

import pandapower
import pytest

import flows
from schemas import Study


@pytest.fixture(scope="module")
def front(tmp_path_factory):
    """A stored Pareto set, some of whose plans have an SOP."""
    study = Study(sops=1, vmin=0.9, store=tmp_path_factory.mktemp("store"), pareto={"max_plans": 4})
    return flows.pareto("ieee33", study, publish=True)


@pytest.fixture
def stored(hsop, front):
    return lambda line: hsop(f"{line} --store '{front.study.store}'")


def with_an_sop(run):
    return next((number, plan) for number, plan in enumerate(run.outcome.plans) if plan.sops)


def test_runs_are_listed(stored, front):
    assert [run["run_id"] for run in stored("runs --json").json["runs"]] == [front.run_id]
    assert stored("runs").out.splitlines()[2].split()[:2] == [front.run_id, "ieee33"]


def test_a_plans_number_is_the_one_in_the_store(stored, front):
    number, plan = with_an_sop(front)
    [row] = stored(f"sql 'SELECT loss_kw FROM plans WHERE plan = {number}' --json").json["rows"]
    assert row["loss_kw"] == stored(f"runs latest:{number} --json").json["loss_kw"] == plan.loss_kw


def test_any_value_of_a_query_becomes_json(stored):
    query = "SELECT 'nan'::DOUBLE a, 1.5 a, DATE '2026-01-02' d, [1, 2] l, {'x': 1} s, sum(1) n, NULL z"
    [row] = stored(f'sql "{query}" --json').json["rows"]
    assert list(row.values()) == [None, 1.5, "2026-01-02", [1, 2], {"x": 1}, 1, None]


def test_a_long_answer_is_cut_short_aloud_but_is_whole_as_csv(stored):
    assert "Only the first 1,000 of 1,500 rows" in stored("sql 'FROM range(1500)'").out
    assert stored("sql 'FROM range(1500)' --csv").out.split() == ["range", *map(str, range(1500))]


def test_an_exported_net_solves_to_the_plans_voltage(stored, front):
    number, plan = with_an_sop(front)
    assert stored(f"export latest:{number} -o out/net.json").status == 0
    net = pandapower.from_json("out/net.json")
    pandapower.runpp(net, numba=False)
    assert net.res_bus.vm_pu.min() == pytest.approx(plan.vmin_pu, abs=1e-6)


def test_an_exported_feeder_has_the_plans_loss_but_for_its_converters(stored, hsop, front):
    number, plan = with_an_sop(front)
    path = stored(f"export {front.run_id[:8]}:{number} --format csv --json").json["path"]
    loss_kw = hsop(f"check '{path}' --json").json["loss_kw"]
    assert loss_kw == pytest.approx(plan.loss_kw - plan.converter_loss_kw, abs=1e-3)


def test_the_sheet_is_the_recommended_plans(stored, front):
    stored("export --format steps -o sheet.csv")
    with Path("sheet.csv").open(encoding="utf-8-sig") as file:
        steps = [(row["action"], row["switch"]) for row in csv.DictReader(file)]
    assert steps == [(step.action, step.switch) for step in front.outcome.recommended.steps] != []


@pytest.mark.parametrize("command", ["report", "export --format steps"])
def test_a_file_is_replaced_only_by_force_and_a_folder_never(command, stored, front):
    Path("mine").write_text("keep")
    assert (stored(f"{command} -o mine").status, Path("mine").read_text()) == (2, "keep")
    assert stored(f"{command} -o mine --force").status == 0
    assert front.run_id in Path("mine").read_text(encoding="utf-8")
    assert stored(f"{command} -o . --force").status == 2


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("export", "No format is named."),
        ("export latest:99 --format steps", "has no plan 99. Choose from 0 to"),
        ("export nothing --format steps", "nothing"),
        ("export --format schedule", "holds a plan"),
        ("export --format ssh", "CIM"),
        ("sql 'SELECT nothing FROM plans'", "nothing"),
    ],
)
def test_a_bad_request_gives_status_2_and_leaves_no_file(line, message, stored):
    result = stored(line)
    assert (result.status, result.out) == (2, "")
    assert message in result.err
    assert list(Path().iterdir()) == []
