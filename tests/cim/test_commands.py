"""Other people's exports through the commands, from `hsop check` to `hsop export` and back."""

import shutil
import zipfile
from pathlib import Path

import pytest

NAMED_TABLES = {
    "bus_results": "bus",
    "branch_results": "branch",
    "plan_switches": "switch",
    "plan_sops": "site",
    "switching_steps": "switch",
}


def test_simbench_has_a_verified_plan_with_less_loss_that_every_export_keeps(command, shared):
    shutil.copytree(shared / "cim/simbench-hvmv", Path("set")).chmod(0o700)
    Path("study.toml").write_text('feeder = "set"\nsops = 0\nvmax = 1.1\niterations = 3')
    planned = command("plan --study study.toml --json")
    (stored,) = command("sql 'select * from runs join plans using (run_id, plan)' --json").json["rows"]
    assert planned.status == 0
    assert planned.json["loss_kw"] < stored["given_loss_kw"] - 1
    assert abs(stored["loss_difference_kw"]) < 0.01

    for export, feeder in (("-o set/plan.xml", "set"), ("--format csv -o tables", "tables")):
        assert command(f"export {export}").status == 0
        again = command(f"check {feeder} --json").json
        assert set(again["open"]) == set(planned.json["open"])
        assert again["loss_kw"] == pytest.approx(planned.json["loss_kw"], abs=1e-3)


def test_mrids_and_names_reach_every_table_and_the_ssh_file_lacks_the_sop(command):
    model = Path(__file__).parents[2] / "examples/cim/model"
    assert command(f"plan {model} --sops 1 --converter-loss 0").status == 0
    equipment = (model / "grid_EQ.xml").read_text()
    for table, column in NAMED_TABLES.items():
        rows = command(f"sql 'select {column} as id, name from {table}' --json").json["rows"]
        assert rows
        assert all(f'"_{row["id"]}"' in equipment and f">{row['name']}<" in equipment for row in rows)
    exported = command("export -o plan.xml")
    assert "SOPs are missing" in exported.out + exported.err
    assert "SOPs are not in this file" in Path("plan.xml").read_text()


def test_an_unbalanced_model_is_labelled_approximate_in_every_output(command, shared):
    model = shared / "cim/ieee123-cim100/IEEE123.xml"
    checked = command(f"check {model} --json").json
    assert (checked["approximate"], checked["load_kw"]) == (True, pytest.approx(3490))
    assert checked["loss_kw"] == pytest.approx(95.98, rel=0.15)
    assert "Approximate" in command(f"plan {model} --sops 0").out
    assert command("sql 'select approximate from plans' --json").json["rows"][0] == {"approximate": True}
    for line in ("export -o a.xml", "export -o a.json", "export --format steps -o a.csv", "report -o a.html"):
        assert command(line).status == 0
        assert "approximate" in Path(line.split()[-1]).read_text().lower(), line
    command("export --format csv -o tables")
    for export in ("tables", "a.json"):
        assert command(f"check {export} --json").json["approximate"], export


@pytest.mark.parametrize("form", ["switches-node-breaker", "switches-bus-branch"])
def test_a_set_without_a_source_solves_with_the_line_that_its_message_gives(command, shared, form):
    folder = shared / "cim" / form
    refused = command(f"check {folder}")
    setting = 'sources = [{ bus = "Bus1" }]'
    assert refused.status == 2
    assert "has no source" in refused.err
    assert f"under [input], write {setting}" in refused.err
    Path("study.toml").write_text(f"[input]\n{setting}")
    for option in ("--study study.toml", "--source Bus1"):
        assert command(f"check {folder} {option} --json").json["vmin_pu"] == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("name", ["check", "plan"])
def test_digin_is_refused_with_the_lines_that_leave_it_no_solution(command, shared, name):
    refused = command(f"{name} {shared}/cim/digin10-cgmes3")
    assert refused.status == 2
    assert "MV1_EQ.xml, line 84: With r = 1950 and x = 10530 ohm" in refused.err


def test_broken_xml_is_named_by_file_and_line(command, shared):
    refused = command(f"check {shared}/cim/telemark-malformed")
    assert refused.status == 2
    assert "Telemark-120-LV1_SSH.xml, line 129" in refused.err


def test_a_set_is_recognised_in_zips_within_a_zip(command, shared):
    with zipfile.ZipFile("set.zip", "w") as outer:
        for file in (shared / "cim/cigre-mv-neplan").iterdir():
            with outer.open(f"{file.stem}.zip", "w") as stream, zipfile.ZipFile(stream, "w") as inner:
                inner.write(file, file.name)
    assert command("check set.zip --json").json["loss_kw"] == pytest.approx(321.37, abs=0.02)


def test_a_study_can_let_a_class_of_switch_be_operated(command):
    folder = shutil.copytree(Path(__file__).parents[2] / "examples/cim/model", Path("set"))
    for file in folder.iterdir():
        file.write_text(file.read_text().replace("cim:LoadBreakSwitch", "cim:Disconnector"))
    assert command("plan set --sops 0 --json").json["switch_ops"] == 0
    Path("study.toml").write_text('[scope]\noperable_kinds = ["disconnector"]')
    assert command("plan set --sops 0 --study study.toml --json").json["switch_ops"] == 4
