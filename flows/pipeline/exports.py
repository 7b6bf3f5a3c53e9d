"""Which adapter writes which format."""

from pathlib import Path
from typing import Literal

from adapters import sheets
from adapters.planned_feeder import apply_plan, feeder_in_period
from schemas import Finding, InputError, Plan, Run
from schemas.schedule import Schedule

Format = Literal["pandapower", "csv", "ssh", "steps", "schedule"]
SUFFIXES: dict[Format, str] = {
    "pandapower": ".json",
    "csv": "-feeder",
    "ssh": "_SSH.xml",
    "steps": "-steps.csv",
    "schedule": "-schedule.csv",
}


def write_export(run: Run, answer: Plan | Schedule, export_format: Format, path: Path) -> tuple[Finding, ...]:
    """Write a run's schedule or one of its plans, and give what the writer had to say."""
    match answer, export_format:
        case Schedule() as schedule, "schedule":
            sheets.write_schedule(run, schedule, path)
        case Schedule() as schedule, "steps":
            sheets.write_schedule_steps(run, schedule, path)
        case Plan() as plan, "steps":
            sheets.write_steps(run, plan, path)
        case Plan() as plan, "csv":
            from adapters.tables import write_feeder

            write_feeder(apply_plan(feeder_in_period(run, plan), run.study, plan), path)
        case Plan() as plan, "pandapower":
            from adapters.pandapower.export import write_json

            write_json(run, plan, path)
        case Plan() as plan, "ssh":
            from adapters.cim import write_ssh

            return write_ssh(run, plan, path)
        case _:
            noun, formats = (
                ("plan", "pandapower, csv, ssh") if isinstance(answer, Plan) else ("schedule", "schedule")
            )
            cause = f"Run {run.run_id} holds a {noun}, which cannot be written as {export_format}."
            raise InputError.of("bad_usage", cause, f"Choose from {formats}, steps.", column="--format")
    return ()
