"""What `--json` prints for a run. Every field is a promise."""

from typing import Any

from schemas import Run
from schemas.schedule import Schedule

Document = dict[str, Any]
# One entry for each bus or branch: these are for the store's tables.
_BULK = {"buses", "branches"}


def summary_json(run: Run, plan: int | None = None) -> Document:
    """A run as one JSON object. At its top are the fields of `plan`, or of the recommended one."""
    outcome = run.outcome
    document = {
        "run_id": run.run_id,
        "kind": run.study.kind,
        "status": run.status,
        "seed": run.study.seed,
        **_context(run),
        "stopped_early": outcome.stopped_early,
        "evaluations": outcome.evaluations,
        "search_seconds": outcome.search_seconds,
        "given": outcome.given and outcome.given.model_dump(mode="json", exclude=_BULK),
    }
    plans = [_plan(run, number) for number in range(len(outcome.plans))]
    if outcome.schedule:
        document |= _schedule(outcome.schedule)
    elif plans:
        document |= plans[plan] if plan is not None else next(each for each in plans if each["recommended"])
    if run.study.kind == "pareto":
        document["plans"] = plans
    if run.study.kind == "compare":
        document |= outcome.model_dump(mode="json", include={"standings", "trials"})
    return document


def check_json(run: Run) -> Document:
    """A feeder as it stands, as one JSON object."""
    assert run.outcome.given is not None
    of_plans_only = {"switch_ops", "steps", "economics", "recommended", "reason", "verification"}
    given = run.outcome.given.model_dump(mode="json", exclude=_BULK | of_plans_only)
    return {"status": run.status, **_context(run), **given}


def _context(run: Run) -> Document:
    return {
        "feeder": run.feeder_name,
        "input_format": run.input_format,
        **assumptions(run),
        "converter_loss": run.study.loss_share,
        "findings": [finding.model_dump(mode="json") for finding in run.outcome.findings],
    }


def assumptions(run: Run) -> Document:
    """What every output says of itself."""
    return {"sop_model": run.study.sop_model, "approximate": bool(run.feeder and run.feeder.approximate)}


def _plan(run: Run, number: int) -> Document:
    fields = run.outcome.plans[number].model_dump(mode="json", exclude=_BULK)
    return {"run_id": run.run_id, "plan": number, **assumptions(run), **fields}


def _schedule(schedule: Schedule) -> Document:
    document = schedule.model_dump(mode="json")
    for period in document["periods"]:
        period["open"] = document["states"][period["state"]]
    for event in document["events"]:
        event["time"] = document["periods"][event["period"]]["time"]
    return document
