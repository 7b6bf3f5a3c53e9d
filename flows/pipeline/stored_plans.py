"""Finding a plan in the store, and building on it."""

from collections.abc import Iterator
from pathlib import Path

from adapters.planned_feeder import apply_state
from schemas import Feeder, Finding, InputError, Plan, Run, Study
from schemas.feeder import Branch, Switch
from schemas.study import InstalledSop
from schemas.wording import first_few


def plan_number(run: Run, wanted: int | None) -> int:
    """The place of the wanted plan among a run's plans, or that of the recommended one."""
    plans = run.outcome.plans
    if not plans:
        kinds = {"schedule": "is a schedule", "outages": "is a study of outages"}
        what = "failed" if run.status == "failed" else kinds.get(run.study.kind, "found no switch state")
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
    """Take the SOPs of the plan that a study starts from as installed. A schedule adds no others."""
    reference = _starting_plan(study)
    if reference is None:
        return study
    run, number = _stored_plan(study, reference)
    installed = {sop.site: sop for sop in study.sites.installed} | {
        sop.site: InstalledSop(site=sop.site, rating_mva=sop.rating_mva, end=sop.end)
        for sop in run.outcome.plans[number].sops
    }
    # In full, since "latest" and a prefix come to mean other runs.
    reference = f"{run.run_id}:{number}"
    study = study.model_copy(
        update={"sites": study.sites.model_copy(update={"installed": tuple(installed.values())})}
    )
    if study.kind != "schedule":
        return study.model_copy(update={"from_plan": reference})
    return study.model_copy(
        update={"sops": 0, "schedule": study.schedule.model_copy(update={"sops_from": reference})}
    )


def start_from_stored_plan(feeder: Feeder, study: Study) -> tuple[Feeder, tuple[Finding, ...]]:
    """The feeder in the switch state of the plan that a study starts from.

    A schedule starts there only if one of the plan's SOPs replaces a closed switch, since such an SOP can
    only be there once the plan has been carried out.
    """
    reference = _starting_plan(study)
    if reference is None:
        return feeder, ()
    run, number = _stored_plan(study, reference)
    plan = run.outcome.plans[number]
    if study.kind != "schedule":
        opened = _open_after(feeder, run, plan, reference)
        return apply_state(feeder, study, opened), tuple(_remarks_on_start(study, run, plan, reference))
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


def _starting_plan(study: Study) -> str | None:
    if study.kind == "schedule":
        return study.schedule.sops_from
    return study.from_plan if study.kind in ("outages", "capacity") else None


def _switches(feeder: Feeder | None) -> dict[str, Branch | Switch]:
    parts: tuple[Branch | Switch, ...] = (*feeder.branches, *feeder.switches) if feeder else ()
    return {part.id: part for part in parts if part.in_service}


def _ends(part: Branch | Switch) -> set[str | None]:
    return {part.from_bus, part.to_bus} if isinstance(part, Branch) else {part.bus, part.to_bus, part.element}


def _open_after(feeder: Feeder, run: Run, plan: Plan, reference: str) -> set[str]:
    """What is open once a plan is carried out. A switch that the plan did not know stays as it stands."""
    now, then = _switches(feeder), _switches(run.feeder)
    needed = {*plan.open, *(run.feeder.open_ids if run.feeder else ())}
    if strange := sorted(id_ for id_ in needed if id_ not in now or _ends(now[id_]) != _ends(then[id_])):
        cause = (
            f"Plan {reference} is for {run.feeder_name}, and does not fit this feeder, in which "
            f"{first_few(strange)} is missing, out of service or between other buses."
        )
        raise InputError.of("plan_does_not_fit", cause, "Name a plan of this feeder.", column="from_plan")
    opened = {*plan.open, *(id_ for id_ in feeder.open_ids if id_ not in then)}
    if held := sorted(id_ for id_ in opened.symmetric_difference(feeder.open_ids) if now[id_].tagged_out):
        cause = f"Plan {reference} needs {first_few(held)} operated, which is tagged out."
        raise InputError.of("plan_does_not_fit", cause, "Plan the feeder again.", column="from_plan")
    return opened


def _remarks_on_start(study: Study, run: Run, plan: Plan, reference: str) -> Iterator[Finding]:
    yield Finding(
        severity="warning",
        code="starts_from_stored_plan",
        cause=f"The grid as it stands is here that of plan {reference}, with its switches and its SOPs.",
        fix="Carry out that plan's steps first.",
    )
    if plan.sops and (run.study.sop_model, run.study.loss_share) != (study.sop_model, study.loss_share):
        yield Finding(
            severity="warning",
            code="other_sop_model",
            cause=f"Plan {reference} was made with another SOP model or converter loss than this study has.",
            fix=f"To keep its model, give --sop-model {run.study.sop_model} "
            f"--converter-loss {run.study.converter_loss:g}.",
        )


def _stored_plan(study: Study, reference: str) -> tuple[Run, int]:
    run, wanted = load_reference(study.store, reference)
    return run, plan_number(run, wanted)
