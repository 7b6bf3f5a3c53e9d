"""Finding a plan in the store, and building on it."""

from pathlib import Path

from adapters.planned_feeder import apply_state
from schemas import Feeder, Finding, InputError, Run, Study
from schemas.study import InstalledSop


def plan_number(run: Run, wanted: int | None) -> int:
    """The place of the wanted plan among a run's plans, or that of the recommended one."""
    plans = run.outcome.plans
    if not plans:
        what = "failed" if run.status == "failed" else "is a schedule"
        raise InputError.of("no_plan", f"Run {run.run_id} {what}, so it has no plan.", "Name another run.")
    if wanted is None:
        return next(number for number, plan in enumerate(plans) if plan.recommended)
    if wanted >= len(plans):
        fix = f"Choose from 0 to {len(plans) - 1}." if len(plans) > 1 else "Its only plan is 0."
        raise InputError.of("no_plan", f"Run {run.run_id} has no plan {wanted}.", fix)
    return wanted


def load_reference(store: Path, reference: str) -> tuple[Run, int | None]:
    """The run that `RUN` or `RUN:N` names, and the number of its plan if it names one."""
    from adapters.store import Store

    run_id, colon, number = reference.rpartition(":")
    if not (colon and number.isdecimal()):
        run_id, number = reference, ""
    run = Store(store).load(run_id)
    # The store may have been moved since the run was published.
    run = run.model_copy(update={"study": run.study.model_copy(update={"store": store})})
    return run, plan_number(run, int(number)) if number else None


def adopt_stored_sops(study: Study) -> Study:
    """Take the SOPs of the plan in `schedule.sops_from` as installed, and add no others."""
    if study.kind != "schedule" or study.schedule.sops_from is None:
        return study
    run, number = _stored_plan(study, study.schedule.sops_from)
    installed = {sop.site: sop for sop in study.sites.installed} | {
        sop.site: InstalledSop(site=sop.site, rating_mva=sop.rating_mva, end=sop.end)
        for sop in run.outcome.plans[number].sops
    }
    return study.model_copy(
        update={
            "sops": 0,
            "sites": study.sites.model_copy(update={"installed": tuple(installed.values())}),
            # In full, since "latest" and a prefix come to mean other runs.
            "schedule": study.schedule.model_copy(update={"sops_from": f"{run.run_id}:{number}"}),
        }
    )


def start_from_stored_plan(feeder: Feeder, study: Study) -> tuple[Feeder, tuple[Finding, ...]]:
    """The feeder in the stored plan's switch state, if one of that plan's SOPs replaces a closed switch.

    Such an SOP can only be there once the plan has been carried out.
    """
    reference = study.schedule.sops_from
    if study.kind != "schedule" or reference is None:
        return feeder, ()
    run, number = _stored_plan(study, reference)
    plan = run.outcome.plans[number]
    if {sop.site for sop in plan.sops} <= set(feeder.open_ids):
        return feeder, ()
    finding = Finding(
        severity="warning",
        code="starts_from_stored_plan",
        cause=f"An SOP of plan {reference} replaces a switch that is closed in the feeder, so the schedule "
        "starts from that plan's switch state.",
        fix="Carry out that plan's steps first.",
    )
    return apply_state(feeder, study, plan.open), (finding,)


def _stored_plan(study: Study, reference: str) -> tuple[Run, int]:
    run, wanted = load_reference(study.store, reference)
    return run, plan_number(run, wanted)
