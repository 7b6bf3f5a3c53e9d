"""Which adapter writes which kind of result in which format."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from adapters import sheets
from adapters.summary.subject import Subject
from schemas import Finding, InputError, Plan, Run


class Export(NamedTuple):
    """One way to hand a result on."""

    format: str
    suffix: str
    """What follows the run's id in the default name."""
    write: Callable[[Run, Any, Path], tuple[Finding, ...] | None]
    """Takes the run, its answer and the path. It may give findings."""


def _write_pandapower(run: Run, plan: Plan, path: Path) -> None:
    from adapters.pandapower.export import write_json

    write_json(run, plan, path)


def _write_csv(run: Run, plan: Plan, path: Path) -> None:
    from adapters.planned_feeder import apply_plan, feeder_in_period
    from adapters.tables import write_feeder

    write_feeder(apply_plan(feeder_in_period(run, plan), run.study, plan), path)


def _write_ssh(run: Run, plan: Plan, path: Path) -> tuple[Finding, ...]:
    from adapters.cim import write_ssh

    return write_ssh(run, plan, path)


# By the name of the result's kind in `adapters.summary`.
EXPORTS: dict[str, tuple[Export, ...]] = {
    "plan": (
        Export("pandapower", ".json", _write_pandapower),
        Export("csv", "-feeder", _write_csv),
        Export("ssh", "_SSH.xml", _write_ssh),
        Export("steps", "-steps.csv", sheets.write_steps),
    ),
    "schedule": (
        Export("schedule", "-schedule.csv", sheets.write_schedule),
        Export("steps", "-steps.csv", sheets.write_schedule_steps),
    ),
    "outages": (Export("steps", "-steps.csv", sheets.write_fault_steps),),
}
FORMATS = tuple(dict.fromkeys(export.format for exports in EXPORTS.values() for export in exports))


def export_of(subject: Subject[Any], export_format: str) -> Export:
    """The export of a result in a format, or the error that names the formats that it has."""
    exports = {export.format: export for export in EXPORTS.get(subject.kind.name, ())}
    if export_format in exports:
        return exports[export_format]
    run = subject.run
    if not exports:
        cause = f"Run {run.run_id} {'failed, so it ' if run.status == 'failed' else ''}has no plan."
        raise InputError.of("no_plan", cause, "Name another run.")
    cause = (
        f"Run {run.run_id} holds a {subject.kind.title.lower()}, which cannot be written as {export_format}."
    )
    raise InputError.of("bad_usage", cause, f"Choose from {', '.join(exports)}.", column="--format")
