import pickle
import shutil

import pytest

import flows
from adapters import Store, inputs
from flows import pipeline
from schemas import InputError, Study
from tests.cli.made_runs import ring


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(inputs.locate("ieee33-day"), tmp_path / "north")


def edit(path):
    path.write_text(path.read_text() + "\n")


def test_values_cross_processes_and_a_stored_run_keeps_its_fingerprint(folder, tmp_path):
    study = Study(sops=0, vmin=0.9, profiles=folder / "profiles.csv", store=tmp_path / "store")
    value = begun = pipeline.begin(str(folder), study)
    for step in (pipeline.read_input, pipeline.validate, pipeline.search, pipeline.verify):
        value = step(pickle.loads(pickle.dumps(value)))
    pipeline.publish(value)
    stored = Store(study.store).load("latest")
    assert (stored.status, stored.feeder_name) == ("done", "north")
    assert pipeline.fingerprint(stored) == pipeline.fingerprint(begun)
    assert pipeline.write_report(stored) == study.store / "reports" / f"{stored.run_id}.html"


def test_the_fingerprint_follows_data_settings_and_version_only(folder, tmp_path):
    profiles = shutil.copy(folder / "profiles.csv", tmp_path / "year.csv")

    def fingerprint(**settings):
        return pipeline.fingerprint(pipeline.begin(str(folder), Study(profiles=profiles, **settings)))

    seen = [fingerprint()]
    assert fingerprint(threads=1, store="elsewhere", serve={"cron": "0 6 * * *"}) == seen[0]
    seen += [fingerprint(seed=1), fingerprint(scope={"locked": ["7"]})]
    for path in (folder / "buses.csv", profiles):
        edit(path)
        seen.append(fingerprint())
    begun = pipeline.begin(str(folder), Study(profiles=profiles))
    seen.append(pipeline.fingerprint(begun.model_copy(update={"versions": {"hsop": "0"}})))
    assert len(set(seen)) == 6


def test_a_file_that_is_still_being_written_is_a_passing_fault(folder):
    begun = pipeline.begin(str(folder), Study())
    (folder / "buses.csv").write_text("id,vn")
    with pytest.raises(pipeline.InputChangedError):
        pipeline.read_input(begun)


def test_a_failed_feeder_is_stored_with_its_findings(tmp_path):
    study, location = Study(store=tmp_path / "store"), str(tmp_path / "missing.zip")
    with pytest.raises(InputError) as caught:
        pipeline.read_input(pipeline.begin(location, study))
    pipeline.publish(pipeline.failed_run(pipeline.blank_run(location, study), caught.value))
    stored = Store(study.store).load("latest")
    assert (stored.status, stored.feeder_path, stored.outcome.findings) == (
        "failed",
        location,
        caught.value.findings,
    )


def test_a_feeder_made_in_python_is_validated_across_its_tables():
    stray = ring().loads[0].model_copy(update={"bus": "99"})
    with pytest.raises(InputError, match="99"):
        flows.check(ring().model_copy(update={"loads": (stray,)}))


def test_the_api_stores_nothing_unless_asked(tmp_path):
    run = flows.plan(ring(), Study(sops=0, store=tmp_path / "store"))
    assert run.outcome.recommended.open in [("a",), ("b",)]  # nothing is drawn between them
    assert list(tmp_path.iterdir()) == []
