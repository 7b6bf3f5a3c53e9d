"""Whether SOPs stand where they may, and do what a converter can."""

import math
from collections.abc import Collection, Iterator, Sequence

from adapters.verification.checks.switching import SwitchingRules, listed
from schemas.plan import LOADING_TOLERANCE, Sop
from schemas.study import Study

BALANCE_TOLERANCE_MW = 1e-5


def check_sites(sops: Sequence[Sop], open_ids: Collection[str], rules: SwitchingRules) -> Iterator[str]:
    """Each SOP has an open site of its own, and is either installed or one that the study may buy."""
    study = rules.study
    sites = {sop.site for sop in sops}
    installed = {sop.site: sop for sop in study.sites.installed}
    if len(sites) < len(sops):
        yield "it puts two SOPs on one site"
    if shorted := (sites | installed.keys()).difference(open_ids):
        yield f"the SOP site {listed(shorted)} is not open"
    if strange := sites - rules.wiring.edge_of.keys():
        yield f"the SOP site {listed(strange)} is not in service"
    if study.kind == "schedule" and study.schedule.sops_from:
        return  # They were chosen, and verified, under the settings of that plan.
    for sop in sops:
        own = installed.get(sop.site)
        if sop.installed != (own is not None) or (own and own.rating_mva != sop.rating_mva):
            yield f"the SOP at {sop.site} does not match the study's list of those installed"
    yield from _check_purchases([sop for sop in sops if sop.site not in installed], rules)


def _check_purchases(sops: list[Sop], rules: SwitchingRules) -> Iterator[str]:
    study = rules.study
    if len(sops) > study.sops:
        yield f"it has {len(sops)} new SOPs, where {study.sops} are allowed"
    named = rules.wiring.with_their_switches
    allowed = rules.operable if study.sites.allowed is None else named(study.sites.allowed)
    allowed = allowed - named(study.sites.forbidden) - rules.held_for_work
    for sop in sops:
        if sop.site not in allowed:
            yield f"no SOP is allowed at {sop.site}"
        if not any(math.isclose(sop.rating_mva, rating_mva) for rating_mva in study.sop_mva):
            yield f"the SOP at {sop.site} is rated {sop.rating_mva:g} MVA, which is not on offer"


def check_set_points(sops: Sequence[Sop], study: Study) -> Iterator[str]:
    """Each terminal keeps its rating, and what goes in comes out or is lost."""
    for sop in sops:
        terminals_mva = math.hypot(sop.p_from_mw, sop.q_from_mvar), math.hypot(sop.p_to_mw, sop.q_to_mvar)
        if max(terminals_mva) > sop.rating_mva * (1 + LOADING_TOLERANCE):
            yield f"the SOP at {sop.site} carries {max(terminals_mva):.6f} MVA, above its {sop.rating_mva:g}"
        surplus_mw = sop.p_from_mw + sop.p_to_mw + study.loss_share * sum(terminals_mva)
        if abs(surplus_mw) > BALANCE_TOLERANCE_MW:
            yield f"the power of the SOP at {sop.site} is out of balance by {1e3 * surplus_mw:.3f} kW"
