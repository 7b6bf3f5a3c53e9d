"""Makes tests/store/format_N for the present format: `python -m tests.store.make_fixture`.

These stores stand for the ones that users have. Once a format is released, never make its store again.
"""

import base64
import gzip
import json
import shutil
import tempfile
from pathlib import Path

import flows
from adapters.store import Store
from flows import pipeline
from schemas import InputError, Run, Study
from schemas.run import FORMAT_VERSION
from schemas.tables import TABLES

EXPECTED = "expected.json.gz"


def fixture_of(version):
    return Path(__file__).with_name(f"format_{version}")


def failed_run(folder):
    folder.mkdir()
    (folder / "buses.csv").write_text("id,vn_kv,source_vm_pu\n1,10,1\n2,10,\n")
    (folder / "branches.csv").write_text("id,from_bus,to_bus,r_ohm,x_ohm,closed\na,1,3,1,1,true\n")
    run = pipeline.begin(str(folder), Study())
    try:
        pipeline.read_input(run)
    except InputError as error:
        return pipeline.failed_run(run, error)
    raise AssertionError("the feeder was meant to be refused")


def real_runs(scratch):
    yield flows.plan("ieee33", Study(name="strict", sops=0, vmin=0.95))
    yield flows.plan("ieee33", Study(name="nightly", sops=1))
    yield flows.pareto("ieee33", Study(sops=2, sop_mva=(0.5, 1), vmin=0.9, pareto={"max_plans": 6}))
    yield flows.schedule("ieee33-day", Study(sops=1, vmin=0.9, input={"time_zone": "Europe/Stockholm"}))
    trials = {"algorithms": ("default", "tlbo", "pso"), "seeds": 2, "evaluations": 200}
    yield flows.compare("ieee33", Study(sops=0, vmin=0.9, compare=trials))
    yield flows.plan("ieee33", Study(name="proven", sops=0, vmin=0.9, prove=True, gap_percent=5))
    yield flows.outages("ieee33", Study(vmin=0.9, max_switch_ops=3))
    yield flows.capacity("ieee33", Study(sops=1, vmin=0.9, capacity={"per_bus": True}))
    yield failed_run(scratch / "broken")


def to_json(run):
    attachments = {name: base64.b64encode(content).decode() for name, content in run.attachments.items()}
    return run.model_dump(mode="json", exclude={"attachments"}) | {"attachments": attachments}


def from_json(fields):
    attachments = {name: base64.b64decode(text) for name, text in fields["attachments"].items()}
    return Run.model_validate(fields | {"attachments": attachments})


def column_types():
    return {f"{name}.{column.name}": str(column.type) for name, schema in TABLES.items() for column in schema}


def main():
    fixture = fixture_of(FORMAT_VERSION)
    with tempfile.TemporaryDirectory() as scratch:
        text = json.dumps([to_json(run) for run in real_runs(Path(scratch))])
        for local in (scratch, Path(__file__).parents[2]):
            text = text.replace(f"{local}/", "")
        for fields in json.loads(text):
            Store(scratch).publish(from_json(fields))
        shutil.rmtree(fixture, ignore_errors=True)
        shutil.copytree(Path(scratch, "runs"), fixture / "runs")
    expected = {"runs": json.loads(text), "columns": column_types()}
    (fixture / EXPECTED).write_bytes(gzip.compress(json.dumps(expected).encode(), mtime=0))


if __name__ == "__main__":
    main()
