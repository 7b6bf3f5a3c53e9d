"""The steps of a run, as plain functions that the CLI, the Python API and the Prefect flow share.

    begin -> read_input -> validate -> search -> verify -> publish

What passes between them can be pickled. Each step imports what it needs, so that a command pays only for
the steps that it takes.
"""

import hashlib
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, Any

from adapters import archives, inputs
from adapters.store import new_run_id
from adapters.store.holds import hold_dependencies
from adapters.store.identity import plain_path
from flows.pipeline.errors import findings_of
from flows.pipeline.files import replacing
from flows.pipeline.stated_solution import compare_with_stated
from flows.pipeline.stored_plans import adopt_stored_sops, start_from_stored_plan
from flows.study.checks import check_study
from flows.study.id_lists import split_id_lists
from schemas import Finding, InputError, Outcome, Run, Study
from schemas.profiles import Profiles
from schemas.reading import Reading

if TYPE_CHECKING:
    from hsop.control import Control

_RECORDED_PACKAGES = ("hsop", "numba", "numpy", "pandapower", "scipy")
# Where and when a study runs has no bearing on its result, and the input's hash stands for its paths.
_NOT_IN_FINGERPRINT = {"name", "feeder", "profiles", "store", "threads", "serve"}


class InputChangedError(OSError):
    """The input changed while it was read. Trying again may help."""


@dataclass(frozen=True)
class Job:
    """A run in the making."""

    run: Run
    profiles: Profiles | None = None

    def updated(self, fields: dict[str, Any], findings: Iterable[Finding] = ()) -> "Job":
        """A copy with other `fields` in its run, and more findings."""
        run = self.run.model_copy(update=fields)
        outcome = run.outcome.model_copy(update={"findings": (*run.outcome.findings, *findings)})
        return replace(self, run=run.model_copy(update={"outcome": outcome}))


def begin(location: str, study: Study) -> Run:
    """The record of a run before its feeder is parsed: enough for `fingerprint`."""
    study = adopt_stored_sops(study)
    if study.kind == "schedule" and study.profiles is None:
        study = study.model_copy(update={"profiles": inputs.default_profiles(location)})
    input_hash = _with_profiles_hash(inputs.input_hash(location, study.input), study)
    return blank_run(location, study).model_copy(update={"input_hash": input_hash})


def fingerprint(run: Run) -> str:
    """Equal for two runs, begun or stored, of the same data, settings and version of hsop."""
    settings = run.study.model_dump(mode="json", exclude=_NOT_IN_FINGERPRINT)
    text = json.dumps([run.input_hash, settings, run.versions.get("hsop")], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def read_input(run: Run) -> Job:
    """Read the feeder and the profiles of a run that has begun."""
    try:
        return _take_reading(run, inputs.read_feeder(run.feeder_path, run.study.input))
    finally:
        # Also after an error, since a file that is half written looks like a broken one.
        feeder_hash = inputs.input_hash(run.feeder_path, run.study.input)
        if _with_profiles_hash(feeder_hash, run.study) != run.input_hash:
            raise InputChangedError(f"{run.feeder_path} changed while it was being read")


def read_from_memory(reading: Reading, study: Study) -> Job:
    """`begin` and `read_input` for a feeder that came from no file."""
    study = adopt_stored_sops(study)
    feeder_hash = hashlib.sha256(reading.feeder.model_dump_json().encode()).hexdigest()
    fields = {
        "feeder_path": reading.feeder.name,
        "input_hash": _with_profiles_hash(feeder_hash, study),
        "study": study,
    }
    return _take_reading(blank_run(reading.feeder.name, study).model_copy(update=fields), reading)


def validate(job: Job) -> Job:
    """Check the study against the feeder."""
    assert job.run.feeder is not None
    findings = check_study(job.run.study, job.run.feeder)
    if any(finding.severity == "error" for finding in findings):
        raise InputError((*job.run.outcome.findings, *findings))
    return job.updated({}, findings)


def solve_as_given(job: Job) -> Run:
    """Solve the feeder as it stands, in place of `search` and `verify`."""
    import hsop

    assert job.run.feeder is not None
    with _keeping_findings(job):
        checked = _with_outcome(job, hsop.check(job.run.feeder, job.run.study))
    return checked.run.model_copy(update={"status": "done"})


def search(job: Job, control: "Control | None" = None) -> Job:
    """Work out what the study's kind asks for."""
    import hsop

    assert job.run.feeder is not None
    with _keeping_findings(job):
        return _with_outcome(job, hsop.solve(job.run.feeder, job.run.study, job.profiles, control))


def verify(job: Job) -> Run:
    """Have pandapower solve the result again. Until then a run's status is failed."""
    from adapters.verification.verify import verify_outcome

    assert job.run.feeder is not None
    outcome = verify_outcome(job.run.feeder, job.run.study, job.run.outcome, job.profiles)
    status = "done" if outcome.feasible else "infeasible"
    return job.run.model_copy(update={"outcome": outcome, "status": status})


def publish(run: Run) -> Path:
    """Put a run in its study's store, and give its folder."""
    from adapters.store import Store

    return Store(run.study.store).publish(run)


def write_report(run: Run) -> Path:
    """Write a run's HTML page to `reports/` in its store, since a run's own folder never changes."""
    from adapters.report import render_report

    path = run.study.store / "reports" / f"{run.run_id}.html"
    page = render_report(run)
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as draft:
        draft.write_text(page, encoding="utf-8")
    return path


def failed_run(run: Run, error: Exception) -> Run:
    """The record of a run that ended in `error`. Where `begin` itself failed, pass a `blank_run`."""
    outcome = Outcome(findings=findings_of(error))
    return run.model_copy(update={"status": "failed", "outcome": outcome, "attachments": {}})


def blank_run(location: str, study: Study) -> Run:
    """A run of which nothing is known but where its feeder is."""
    path = Path(location)
    bundled = location in inputs.bundled_names() and not path.exists()
    feeder_path = location if bundled else str(plain_path(path))
    return Run(
        run_id=new_run_id(),
        created_at=datetime.now(UTC),
        status="failed",
        study=study.model_copy(
            update={"feeder": (feeder_path,), "profiles": study.profiles and study.profiles.absolute()}
        ),
        feeder_name=path.stem or location,
        feeder_path=feeder_path,
        versions=versions(),
    )


@cache
def versions() -> dict[str, str]:
    """The versions of hsop and of the packages that results depend on."""
    return {package: metadata.version(package) for package in _RECORDED_PACKAGES}


def _take_reading(run: Run, reading: Reading) -> Job:
    """Give a run its feeder, and read the profiles that go with it."""
    run = run.model_copy(update={"study": split_id_lists(run.study, reading.feeder)})
    hold_dependencies(run.study)
    feeder, findings = start_from_stored_plan(reading.feeder, run.study)
    findings += compare_with_stated(reading.feeder, reading.stated_vm_pu)
    attachments = dict(reading.attachments)
    profiles = None
    if run.study.profiles is not None:
        from adapters.profiles import ATTACHMENT, profiles_to_parquet, read_profiles

        profiles, profile_findings = read_profiles(run.study.profiles, feeder, run.study.input)
        findings += profile_findings
        attachments[ATTACHMENT] = profiles_to_parquet(profiles)
    fields = {
        "feeder": feeder,
        "feeder_name": feeder.name,
        "input_format": reading.format,
        "attachments": attachments,
    }
    return Job(run, profiles).updated(fields, (*reading.findings, *findings))


@contextmanager
def _keeping_findings(job: Job) -> Iterator[None]:
    """Add what the reader said to the engine's error. With no solution, data that it doubted is the cause."""
    try:
        yield
    except InputError as error:
        unsolved = any(finding.code == "no_solution" for finding in error.findings)
        earlier = (
            finding.model_copy(update={"severity": "error"})
            if unsolved and finding.code == "implausible_impedance"
            else finding
            for finding in job.run.outcome.findings
        )
        raise InputError((*error.findings, *earlier)) from None


def _with_outcome(job: Job, outcome: Outcome) -> Job:
    findings = (*job.run.outcome.findings, *outcome.findings)
    return job.updated({"outcome": outcome.model_copy(update={"findings": findings})})


def _with_profiles_hash(feeder_hash: str, study: Study) -> str:
    if study.profiles is None:
        return feeder_hash
    if not study.profiles.is_file():
        cause, fix = "There is no such file of profiles.", "Name a CSV or Parquet file."
        raise InputError.of("missing_file", cause, fix, file=str(study.profiles))
    profiles_hash = archives.content_digest(study.profiles).hex()
    return hashlib.sha256(f"{feeder_hash}{profiles_hash}".encode()).hexdigest()
