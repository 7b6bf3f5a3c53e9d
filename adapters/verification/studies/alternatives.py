"""The other plans that bear on the decision. They have no steps, and publish no positions of controls."""

import math
from collections.abc import Iterator

from adapters.planned_feeder import reinforced
from adapters.verification.audit import Audit
from adapters.verification.checks import converters, horizon
from adapters.verification.checks.bills import Bill, in_a_year, new_kva
from adapters.verification.checks.figures import POWER_KW, compare
from adapters.verification.checks.limits import Breach, Key, find_breaches
from adapters.verification.checks.short_time import RESPONSE_WIDENS
from adapters.verification.checks.switching import listed
from adapters.verification.physics.grid import State
from adapters.verification.physics.regulators import settle
from schemas.alternatives import Alternative
from schemas.plan import Plan
from schemas.run import Outcome

SAME_COST = 1e-6


def verify(audit: Audit, outcome: Outcome) -> Outcome:
    """Each is solved, priced, and set beside the recommended plan."""
    plan = outcome.recommended
    for each in outcome.alternatives:
        subject = f"the alternative '{each.reason}'"
        if plan is None:
            audit.require(subject, ["no plan is recommended"])
            continue
        audit.require(subject, _check_conductors(audit, each))
        own = _audit_of(audit, each)
        audit.require(subject, _check_rules(own, each))
        with audit.solving(subject):
            problems = list(_check_figures(own, each, plan))
        audit.confirm_or_admit(subject, problems, horizon.doubt_once_settled(own.grid, "An alternative"))
        audit.require(subject, _check_money(own, each, plan))
    return outcome


def _audit_of(audit: Audit, alternative: Alternative) -> Audit:
    """A cheaper plan may have the ratings that a study of least cost offers."""
    feeder, study = audit.grid.feeder, audit.study
    if alternative.reason == "cheaper":
        study = study.model_copy(update={"sop_mva": (*study.sop_mva, *study.for_least_cost().sop_mva)})
    added = {each.branch: each.added_circuits for each in alternative.reinforcements}
    return audit.about(reinforced(feeder, added), study) if added or alternative.sops else audit


def _check_conductors(audit: Audit, alternative: Alternative) -> Iterator[str]:
    branches = {branch.id: branch for branch in audit.grid.feeder.branches}
    named = [each.branch for each in alternative.reinforcements]
    if bool(named) != (alternative.reason == "reinforcement"):
        yield "it must lay conductors just if it is a reinforcement"
    if len(set(named) & branches.keys()) < len(named):
        yield f"it reinforces {listed(named)}, which are not all different branches"
        return
    for each in alternative.reinforcements:
        length_km = branches[each.branch].length_km
        theirs = length_km and each.added_circuits * length_km
        yield from compare(f"the length laid beside {each.branch}", each.length_km, theirs, 1e-9, "km")


def _check_rules(audit: Audit, alternative: Alternative) -> Iterator[str]:
    yield from audit.rules.check_state(alternative.open)
    yield from converters.check_sites(alternative.sops, alternative.open, audit.rules)
    yield from converters.check_set_points(alternative.sops, audit.study)
    operations, allowed = len(audit.rules.given ^ set(alternative.open)), audit.study.max_switch_ops
    yield from compare("the number of operations", alternative.switch_ops, operations, 0, "")
    if allowed is not None and operations > allowed:
        yield "it breaks the limit on switch operations"
    if alternative.period not in (range(len(audit.profiles.hours)) if audit.profiles else [None]):
        yield f"there is no period {alternative.period}"
    if (alternative.energy_loss_kwh is None) != (audit.profiles is None):
        yield "it must give an energy just if there are profiles"


def _check_figures(audit: Audit, alternative: Alternative, plan: Plan) -> Iterator[str]:
    grid, state = audit.grid, State(frozenset(alternative.open), alternative.sops, period=alternative.period)
    widen = RESPONSE_WIDENS if grid.has_responding_generators or grid.regulators else 1
    _, flows = settle(grid, state)
    if stranded := flows.circuit.layout.stranded_sites:
        yield f"the SOP at {listed(stranded)} has a terminal without supply"
    yield from compare("the loss", alternative.loss_kw, flows.loss_kw.item(), widen * POWER_KW, "kW")
    breaches: dict[Key, Breach] = find_breaches(grid, flows, widen=widen).worst
    if audit.profiles and alternative.sops:
        audit.admit("An alternative with SOPs was solved again only in the period of its set-points.")
    elif audit.profiles:
        totals = horizon.totals(audit, state.open)
        yield from compare("the energy lost", alternative.energy_loss_kwh, *totals.loss, "kWh")
        breaches |= {key: breach for key, breach in totals.breaches.items() if breach.certain}
    excused = {(each.kind, each.element) for each in plan.violations if each.out_of_reach}
    for (kind, element), breach in breaches.items():
        if breach.certain and (kind, element) not in excused:
            yield f"it has an {kind} at {element}"


def _check_money(audit: Audit, alternative: Alternative, plan: Plan) -> Iterator[str]:
    prices, chosen = audit.study.economics, Bill.of(audit, plan)
    if alternative.ens_mwh is not None and plan.reliability and plan.reliability.ens_mwh is not None:
        audit.admit("The energy not supplied of the alternatives was not checked.")
    elif alternative.ens_mwh is not None:
        yield "it gives energy not supplied, though the plan has none"
    lost_kwh = alternative.energy_loss_kwh or 0.0 if audit.profiles else alternative.loss_kw
    conductor_km = sum(each.length_km or math.nan for each in alternative.reinforcements)
    bill = Bill(
        new_kva(alternative.sops),
        alternative.switch_ops,
        in_a_year(audit, lost_kwh),
        alternative.ens_mwh or 0.0,
        conductor_km,
    )
    for what, own, theirs in (
        ("the capital cost", alternative.capital_cost, bill.capital(prices)),
        ("the present cost", alternative.present_cost, bill.present_cost(prices)),
    ):
        yield from compare(
            what, own, None if math.isnan(theirs) else theirs, bill.rounding(prices), prices.currency
        )
    if alternative.reason == "cheaper" and not bill.present_cost(prices) < chosen.present_cost(prices):
        yield "it costs no less than the plan"
    if (alternative.break_even_price is None) != (alternative.reason in ("cheaper", "reinforcement")):
        yield "it must give a break-even price just if a price is its reason"
    elif alternative.break_even_price is not None:
        then = prices.model_copy(update={alternative.reason: alternative.break_even_price})
        if not math.isclose(bill.present_cost(then), chosen.present_cost(then), rel_tol=SAME_COST):
            yield "at its break-even price it does not cost the same as the plan"
