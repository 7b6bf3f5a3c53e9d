"""Each fault's isolation, resupply and steps, and the indices that follow from them."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from adapters.verification.audit import Audit
from adapters.verification.checks import limits, reliability
from adapters.verification.checks.figures import POWER_KW, VOLTAGE_PU, compare, margin, summaries
from adapters.verification.checks.horizon import doubt_about_positions
from adapters.verification.checks.reliability import Outcomes, agree
from adapters.verification.checks.replay import Sheet, replay_sheets
from adapters.verification.checks.resupply import FaultedGrid, Resupplied, period_of_highest_load
from adapters.verification.checks.sheet import SET_POINTS
from adapters.verification.checks.start import sheet_from
from adapters.verification.checks.switching import listed
from adapters.verification.physics.flows import Flows
from schemas.outages import Fault, Outages
from schemas.plan import Verification
from schemas.reliability import Indices, LoadIndices
from schemas.run import Outcome
from schemas.switching import Step

_SOLVED_OR_WORDS = {"vmin_pu", "max_loading_percent", "loss_kw", "may_stop", "note"}


def verify(audit: Audit, outcome: Outcome) -> Outcome:
    """Every fault's switches and supply are checked, and as many states solved as the grid's size allows."""
    outages, period = outcome.outages, period_of_highest_load(audit) if outcome.outages else None
    if outages is None:
        return outcome
    if outcome.given is None or not outages.period == outcome.given.period == period:
        audit.require("the outages", ["they are not those of the grid as it stands at its highest load"])
    assert outcome.given is not None
    grid = FaultedGrid(audit, outcome.given, period)
    named, live = audit.study.outages.elements, grid.ids(grid.protection.elements)
    audit.require(
        "the outages", _check_same("the faults", [f.element for f in outages.faults], set(named) or live)
    )
    outcomes: Outcomes = {}
    for fault in outages.faults:
        outcomes[audit.grid.wiring.edge_of[fault.element]] = _follow(grid, fault)
    _check_indices(grid, outages, outcomes)
    cases = {fault.element: case for fault, (case, _) in zip(outages.faults, outcomes.values(), strict=True)}
    solved = _solve(grid, _worst_and_sample(audit, outages.faults), cases)
    faults = tuple(
        each.model_copy(update={"verification": solved.get(_claims(each))}) for each in outages.faults
    )
    return outcome.model_copy(update={"outages": outages.model_copy(update={"faults": faults})})


def _most_ops(audit: Audit) -> int | None:
    return audit.study.max_switch_ops if audit.study.reconfigure else 0


def _check_same(what: str, own: Sequence[str], theirs: Collection[str]) -> Iterator[str]:
    if len(own) != len(theirs) or set(own) != set(theirs):
        yield f"it is wrong about {what}, at {listed(set(own).symmetric_difference(theirs) or own)}"


def _follow(grid: FaultedGrid, own: Fault) -> tuple[Resupplied, set[int]]:
    """All that takes no power flow."""
    audit, wiring, subject = grid.audit, grid.paths.wiring, f"the fault on {own.element}"
    fault = grid.protection.clear(wiring.edge_of[own.element])
    isolated = (grid.standing.open | grid.ids(fault.opened)) & audit.rules.switches
    moved = isolated.symmetric_difference(own.open)
    case = Resupplied(fault, frozenset(wiring.edges_named(moved)), own.sops)
    audit.require(
        subject,
        _check_same("what trips", own.tripped, grid.ids(fault.tripped)),
        _check_same("what isolates it", own.isolated_by, grid.ids(fault.opened)),
        _check_same(
            "the switches that its steps move",
            [s.switch for s in own.steps if s.action in ("open", "close")],
            moved,
        ),
        grid.check_operations(case, _most_ops(audit)),
        limits.check_operations(own.switch_ops, len(moved) + len(case.forming), set(), ()),
    )
    dark = grid.unserved(case, subject)
    audit.require(
        subject,
        compare("the load that trips", own.tripped_kw, grid.load_kw(fault.tripped_nodes), POWER_KW, "kW"),
        compare("the interrupted load", own.interrupted_kw, grid.load_kw(fault.dark_nodes), POWER_KW, "kW"),
        compare("the unserved load", own.unserved_kw, grid.load_kw(dark), POWER_KW, "kW"),
        _check_same(
            "the unserved buses",
            own.unserved_buses,
            [wiring.buses[n].id for n in dark if n < len(wiring.node_of)],
        ),
        ["it is not called by its name"] if own.name != wiring.parts[fault.element].name else (),
        ["it says otherwise than its steps whether it is safe"]
        if own.safe != all(s.safe for s in own.steps)
        else (),
    )
    return case, dark


def _check_indices(grid: FaultedGrid, own: Outages, outcomes: Outcomes) -> None:
    audit, known, year = grid.audit, reliability.has_failure_data(grid), None
    if known and len(outcomes) == len(grid.protection.elements):
        remote = reliability.remote_stage(grid, own.remote_resupplies, _most_ops(audit), "the outages")
        reliability.solve_sample(grid, remote, audit.most_states // 3, "the remote stage")
        year = reliability.Year(grid, outcomes, remote)
    for fault, element in zip(own.faults, outcomes, strict=True):
        rate, repair_h = reliability.failure_data(grid.paths.wiring.parts[element], audit.study.outages)
        audit.require(
            f"the fault on {fault.element}",
            agree("its failure rate", fault.failures_per_year, (rate or 0.0) if known else None),
            agree("its repair time", fault.repair_h, repair_h if known else None),
            agree("its energy not supplied", fault.ens_mwh, year.ens_mwh[element] if year else None),
        )
    audit.require(
        "the reliability indices",
        reliability.check_indices(own, year.indices() if year else Indices()),
        _check_loads(own.loads, year.loads() if year else []),
        ["a remote stage is not marked as one"]
        if not all(r.remote_stage for r in own.remote_resupplies)
        else (),
    )


def _check_loads(own: Sequence[LoadIndices], theirs: Sequence[LoadIndices]) -> Iterator[str]:
    if [each.load for each in own] != [each.load for each in theirs]:
        yield "they are not those of the loads that have supply"
        return
    for one, other in zip(own, theirs, strict=True):
        for name in LoadIndices.model_fields.keys() - {"load"}:
            yield from agree(f"{name} of {one.load}", getattr(one, name), getattr(other, name))


def _claims(fault: Fault) -> tuple:
    """Equal for faults that say the same of the same state, as those in one section do."""
    figures = fault.loss_kw, fault.vmin_pu, fault.max_loading_percent, fault.feasible, fault.violations
    return fault.isolated_by, fault.steps, fault.sops, figures


def _worst_and_sample(audit: Audit, faults: Sequence[Fault]) -> list[Fault]:
    distinct, most = list({_claims(each): each for each in faults}.values()), audit.most_states
    if len(distinct) <= most:
        return distinct
    strains = np.array(
        [
            (len(f.violations), -(f.vmin_pu or 0), f.max_loading_percent or 0, f.switch_ops, f.unserved_kw)
            for f in distinct
        ]
    )
    worst = np.argsort(-strains, axis=0, kind="stable")[: 1 + most // 15].ravel().tolist()
    # Those with operations come first, since the others only take load off the grid.
    others = sorted(
        np.random.default_rng(0).permutation(len(distinct)).tolist(), key=lambda at: not distinct[at].steps
    )
    chosen = [distinct[at] for at in list(dict.fromkeys(worst + others))[:most]]
    solved, with_steps = (sum(bool(each.steps) for each in some) for some in (chosen, distinct))
    audit.admit(
        f"Of the {len(distinct):,} states after a fault, {most:,} were solved again: the worst, and a "
        f"sample. They include {solved:,} of the {with_steps:,} that have steps. The others were checked "
        "for their switches and supply only."
    )
    return chosen


def _solve(
    grid: FaultedGrid, faults: Sequence[Fault], cases: dict[str, Resupplied]
) -> dict[tuple, Verification]:
    audit, solved, sheets = grid.audit, {}, list[Sheet]()
    doubt = doubt_about_positions(audit.grid, "The figures after some faults")
    for own in faults:
        case, subject = cases[own.element], f"the fault on {own.element}"
        flows = grid.solve(case, subject)
        problems = list(_check_state(grid, own, case, flows))
        audit.confirm_or_admit(subject, problems, doubt)
        if flows and own.loss_kw is not None and own.vmin_pu is not None and not problems:
            solved[_claims(own)] = Verification(
                loss_difference_kw=flows.loss_kw.item() - own.loss_kw,
                voltage_difference_pu=abs(flows.vmin_pu.item() - own.vmin_pu),
            )
        switching = len(own.steps) - len(case.forming)
        before_forming = case._replace(sops=[sop for sop in case.sops if not sop.forms_grid_at])
        audit.confirm_or_admit(
            subject, _check_forming(grid, own.steps[max(switching, 0) :], case, subject), doubt
        )
        sheet = sheet_from(
            audit, subject, grid.isolated(case.fault), own.steps[:switching], grid.state(before_forming)
        )
        sheets += [sheet] if own.steps or own.sops else []
    replay_sheets(audit, sheets, "the faults that were solved again")
    return solved


def _check_figures(grid: FaultedGrid, own: Fault | Step, flows: Flows) -> Iterator[str]:
    (solved,), widen = summaries(flows), grid.widen
    apart_kw = POWER_KW if widen == 1 else widen * margin(POWER_KW, solved.loss_kw)
    yield from compare("the loss", own.loss_kw, solved.loss_kw, apart_kw, "kW")
    yield from compare("the lowest voltage", own.vmin_pu, solved.vmin_pu, widen * VOLTAGE_PU, "pu")
    yield from solved.check_loading(own.max_loading_percent, widen)


def _check_verdict(says_limits_hold: bool, breaches: limits.Breaches) -> Iterator[str]:
    if says_limits_hold and breaches.certain[0]:
        yield "it says that every limit holds, but one is broken"
    if not says_limits_hold and not breaches.possible[0]:
        yield "it says that a limit is broken, but every one holds"


def _check_state(grid: FaultedGrid, own: Fault, case: Resupplied, flows: Flows | None) -> Iterator[str]:
    """hsop's own solver may give up on an isolated fault that breaks the limits in any case."""
    gave_up = (own.loss_kw, own.vmin_pu, own.feasible, own.steps) == (None, None, False, ())
    if flows is None:
        yield from () if gave_up else ["pandapower finds no solution"]
        return
    breaches = grid.breaches(flows)
    yield from _check_verdict(own.feasible, breaches)
    if not gave_up:
        beyond = grid.beyond_standing(breaches)
        yield from _check_figures(grid, own, flows)
        yield from limits.check_reported(beyond, own.violations)
        yield from limits.check_real(breaches.worst, own.violations)
        yield from grid.check_no_worse(case, beyond)


def _check_forming(grid: FaultedGrid, steps: Sequence[Step], case: Resupplied, subject: str) -> Iterator[str]:
    """The sheet ends with a step for each SOP that forms a grid."""
    waiting, wiring = {sop.site: sop for sop in case.forming}, grid.paths.wiring
    for step in steps:
        sop = waiting.pop(step.switch, None)
        if sop is None:
            break
        powers = {name: getattr(sop, name) for name in SET_POINTS}
        expected = Step(
            action="start_sop", switch=sop.site, name=wiring.parts[wiring.edge_of[sop.site]].name, **powers
        )
        if step.model_dump(exclude=_SOLVED_OR_WORDS) != expected.model_dump(exclude=_SOLVED_OR_WORDS):
            yield f"the step that starts the SOP at {sop.site} is not as its result says"
        flows = grid.solve(
            case._replace(sops=[each for each in case.sops if each.site not in waiting]), subject
        )
        yield from _check_figures(grid, step, flows) if flows else ["pandapower finds no solution"]
        yield from _check_verdict(step.may_stop, grid.breaches(flows)) if flows else ()
    if waiting:
        yield f"its sheet does not end by starting the SOP at {listed(waiting)}"
