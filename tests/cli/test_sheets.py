import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from adapters import sheets
from schemas.switching import Step
from tests.cli.made_runs import made_plan, made_run, made_schedule


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("name", ["=1+1", "+46 Åby", "-A1", "@SUM(A1)", " =1"])
def test_a_name_is_no_formula_and_a_negative_number_stays_a_number(name, tmp_path):
    plan = made_plan(steps=[Step(action="set_sop", switch="tie", name=name, p_from_mw=-0.5)])
    sheets.write_steps(made_run(plans=[plan]), plan, tmp_path / "steps.csv")
    [row] = rows_of(tmp_path / "steps.csv")
    assert (row["step"], row["name"], row["p_from_mw"], row["safe"]) == ("1", f"'{name}", "-0.5", "true")
    assert (row["run_id"], row["sop_model"], row["approximate"]) == ("made", "physical", "false")


@given(st.text('a=+,"\r\n\t ', min_size=1))
def test_any_text_stays_in_its_cell(text):
    file = io.StringIO(newline="")
    sheets.write_rows(["a", "b"], [[text, 1]], file)
    _, (cell, number) = csv.reader(io.StringIO(file.getvalue(), newline=""))
    assert number == "1"
    assert not cell.lstrip().startswith(("=", "+"))


def test_a_schedule_has_a_row_for_each_period_and_its_sheet_one_for_each_step(tmp_path):
    run = made_schedule(8)
    sheets.write_schedule(run, run.outcome.schedule, tmp_path / "periods.csv")
    periods = rows_of(tmp_path / "periods.csv")
    assert [row["switch b"] for row in periods] == ["open"] * 4 + ["closed"] * 4
    assert {row["switch tie"] for row in periods} == {"closed"}
    assert {row["sop tie p_to_mw"] for row in periods} == {"0.48"}

    sheets.write_schedule_steps(run, run.outcome.schedule, tmp_path / "steps.csv")
    steps = [(row["time"], row["step"], row["action"]) for row in rows_of(tmp_path / "steps.csv")]
    assert steps[2:] == [
        ("2026-01-01T01:00:00+00:00", "1", "close"),
        ("2026-01-01T01:00:00+00:00", "2", "open"),
    ]
