"""A set with its exported SSH file has the plan's switch states, and is otherwise the same."""

import shutil
from pathlib import Path

import pytest
from lxml import etree

import hsop
from adapters.cim import write_ssh
from benchmarks.cim_model import write_model
from schemas.findings import InputError
from schemas.plan import Sop
from schemas.study import Study
from tests.cim.sets import SSH, Equipment, File, plan_of, read, run_of

EXAMPLE = Path(__file__).parents[2] / "examples/cim"


def apart_from_switching(feeder):
    unswitched = {"__all__": {"closed", "switchable"}}
    return feeder.model_dump(exclude={"name": True, "switches": unswitched, "branches": unswitched})


@pytest.mark.parametrize(
    "name",
    ["cigre-mv-neplan", "digin10-cgmes3", "ieee123-cim100", "switches-node-breaker", "switches-bus-branch"],
)
def test_real_sets_take_the_plans_states(shared, tmp_path, name):
    folder = shutil.copytree(shared / "cim" / name, tmp_path / "set", copy_function=shutil.copyfile)
    folder.chmod(0o700)
    sources = ["Bus1"] * name.startswith("switches")
    reading = read(folder, *sources)
    live = {bus.id for bus in reading.feeder.buses if bus.in_service}
    parts = [
        p.id
        for p in (*reading.feeder.switches, *reading.feeder.branches)
        if p.in_service and p.switchable is not False and p.to_bus in live
    ]
    wanted = set(reading.feeder.open_ids) ^ {*parts[::3], *reading.feeder.open_ids[:1]}
    write_ssh(run_of(reading), plan_of(wanted), folder / "plan.xml")
    beside = read(folder, *sources).feeder
    for old in folder.glob("*SSH*"):
        old.unlink()
    assert read(folder, *sources).feeder == beside
    assert set(beside.open_ids) == wanted != set(reading.feeder.open_ids)
    assert apart_from_switching(beside) == apart_from_switching(reading.feeder)


def test_the_example_is_what_the_generator_writes(tmp_path):
    write_model(tmp_path, buses=37)
    assert {f.name: f.read_text() for f in tmp_path.iterdir()} == {
        f.name: f.read_text() for f in (EXAMPLE / "model").iterdir()
    }


def test_a_planned_set_has_the_plans_loss_and_differs_only_in_its_switches(tmp_path):
    folder = shutil.copytree(EXAMPLE / "model", tmp_path / "set")
    reading = read(folder)
    outcome = hsop.solve(reading.feeder, Study(sops=0))
    plan = outcome.recommended
    assert plan.loss_kw < 0.95 * outcome.given.loss_kw

    def values():
        root = etree.parse(folder / "grid_SSH.xml").getroot()
        return {(part.tag, *part.values(), value.tag, value.text) for part in root[1:] for value in part}

    before = values()
    write_ssh(run_of(reading), plan, folder / "grid_SSH.xml")
    assert len(values() - before) == len(before - values()) == plan.switch_ops > 0
    assert hsop.check(read(folder).feeder, Study()).given.loss_kw == pytest.approx(plan.loss_kw)


@pytest.mark.parametrize("parted", [["ac.2"], ["ac.1", "ac.2"]])
def test_a_model_without_switches_is_planned_by_its_terminals(tmp_path, parted):
    equipment = Equipment(node_class="TopologicalNode").line("ab").line("bc").line("ac")
    equipment.put("ConformLoad", "near", "b", p=1).put("ConformLoad", "far", "c", p=1).save(tmp_path)
    stale = File("tp").add("TopologicalNode", "#a", name="a")
    for terminal in parted:
        stale.add(
            "Terminal", f"#{terminal}", connected=False, TopologicalNode=f"#{'ac'[int(terminal[-1]) - 1]}"
        )
    reading = read(stale.save(tmp_path, "tp.xml"))
    plan = hsop.solve(reading.feeder, Study(sops=0)).recommended
    assert plan.open == ("bc",)
    write_ssh(run_of(reading), plan, tmp_path / "plan.xml")
    assert read(tmp_path).feeder.open_ids == ("bc",)


@pytest.mark.parametrize("header", [("old", SSH), ()])
def test_exports_follow_each_other_and_close_a_switchs_terminals(tmp_path, header):
    Equipment().line("ab").put("Breaker", "s", "ab", normalOpen=True).save(tmp_path)
    state = File(*header).add("Breaker", "#s", open=True).add("Terminal", "#s.2", connected=False)
    state.save(tmp_path, "z.xml")
    for number, wanted in enumerate([(), ("s",), ()]):
        write_ssh(run_of(read(tmp_path), f"run-{number}"), plan_of(wanted), tmp_path / f"{number}.xml")
        assert read(tmp_path).feeder.open_ids == wanted


def test_sops_are_said_to_be_missing_and_other_formats_are_refused(tmp_path):
    run = run_of(read(Equipment().line("ab").put("Breaker", "s", "ab", open=True).save(tmp_path)))
    sop = Sop(site="s", rating_mva=1, p_from_mw=0, q_from_mvar=0, p_to_mw=0, q_to_mvar=0)
    assert write_ssh(run, plan_of(["s"], [sop]), tmp_path / "plan.xml")[0].code == "ssh_without_sops"
    with pytest.raises(InputError, match="not read from CIM"):
        write_ssh(run.model_copy(update={"attachments": {}}), plan_of([]), tmp_path / "plan.xml")


def test_the_file_has_the_plans_states_whatever_state_the_run_started_from(tmp_path):
    equipment = Equipment().line("ab").put("Breaker", "s", "ab", open=True)
    equipment.put("Breaker", "idle", "bc", open=True).put("BusbarSection", "bar", "c", inService=False)
    reading = read(equipment.save(tmp_path))
    closed = tuple(
        switch.model_copy(update={"closed": switch.id == "s"}) for switch in reading.feeder.switches
    )
    run = run_of(reading).model_copy(
        update={"feeder": reading.feeder.model_copy(update={"switches": closed})}
    )
    write_ssh(run, plan_of([]), tmp_path / "plan.xml")
    assert {switch.id: switch.closed for switch in read(tmp_path).feeder.switches} == {
        "s": True,
        "idle": False,
    }
