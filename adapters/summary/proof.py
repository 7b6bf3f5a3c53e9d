"""What the verdict and the JSON say of a proof."""

import math

from adapters.summary.blocks import Line, Verdict
from adapters.summary.subject import Document
from adapters.summary.words import count, figure
from schemas import Plan, Run
from schemas.proof import Proof

_WHY_IT_ENDED = {
    "time_limit": "The time ran out; a longer --time-limit may get further.",
    "interrupted": "The proof was interrupted.",
    "exhausted": "More time would not help.",
}
_SPOT_CHECKED = Line(
    "The proof speaks of every plan, so pandapower could only check it against a few.", "quiet"
)


def proof_verdict(run: Run, plan: Plan) -> Verdict:
    """What is proved of a run's answer, and what was asked for but is not."""
    proof = run.outcome.proof
    if proof is None or not plan.recommended:
        return Verdict()
    if proof.ended == "not_possible":
        return Verdict(
            unchecked=[Line("No bound on the loss could be given. The findings say why.", "warning")]
        )
    verdict = Verdict(
        warnings=[] if plan.feasible else [_infeasibility(run, proof)], unchecked=[_SPOT_CHECKED]
    )
    if proof.bound_kw is None:
        return verdict
    is_eased = proof.gap_percent is not None and not plan.feasible
    which = "breaks no limit further than this one" if is_eased else "meets the limits"
    bound = f"Proved: no plan that {which} loses less than {_kw_down(proof.bound_kw)} kW."
    if proof.gap_percent is None:
        return verdict + Verdict(checked=[Line(bound)])
    bound += f" This one is within {_percent_up(proof.gap_percent)} % of the least loss."
    if proof.ended == "gap_reached":
        return verdict + Verdict(checked=[Line(bound, "good"), *_improvement(proof)])
    missed = f"The gap of {run.study.gap_percent:g} % was not reached. {_why_gap_is_left(run, proof)}"
    return verdict + Verdict(checked=[Line(bound), *_improvement(proof)], unchecked=[Line(missed, "warning")])


def proof_document(run: Run, plan: Plan) -> Document:
    """The fields are empty without a proof, and for any plan but the run's answer."""
    proof = run.outcome.proof if plan.recommended else None
    return {
        "bound_kw": proof and proof.bound_kw,
        "gap_percent": proof and proof.gap_percent,
        "proven_infeasible": bool(proof and proof.proven_infeasible),
        "proof": proof and proof.model_dump(mode="json"),
    }


def _infeasibility(run: Run, proof: Proof) -> Line:
    if proof.proven_infeasible:
        sops = f"with up to {count(run.study.sops, 'new SOP')}" if run.study.sops else "without a new SOP"
        return Line(f"Proved: no plan meets the limits {sops}, of all that this study allows.", "bad")
    why = "" if proof.gap_percent is not None else f" {_WHY_IT_ENDED[proof.ended]}"
    return Line(f"It could not be proved that no plan meets the limits.{why}", "warning")


def _why_gap_is_left(run: Run, proof: Proof) -> str:
    if proof.passed_over_kw is None:
        return _WHY_IT_ENDED[proof.ended]
    for_cost = run.study.minimise == "cost" or run.study.outages.keep_resupply
    why = "serves the study's goal less well" if for_cost else "cannot be reached as safely"
    loss = figure(proof.passed_over_kw, 3)
    passed_over = f"The bound holds for all plans within the limits, and one that loses {loss} kW {why}."
    return passed_over if proof.ended == "exhausted" else f"{passed_over} {_WHY_IT_ENDED[proof.ended]}"


def _improvement(proof: Proof) -> list[Line]:
    if proof.improvement_kw is None:
        return []
    saves = f" It loses {figure(proof.improvement_kw, 3)} kW less." if proof.improvement_kw > 0 else ""
    return [Line(f"The proof found this plan, which is better than the search's.{saves}", "quiet")]


def _kw_down(value_kw: float) -> str:
    """A bound is rounded so that it stays true."""
    return figure(math.floor(1000 * value_kw) / 1000, 3)


def _percent_up(percent: float) -> str:
    return figure(math.ceil(1000 * percent) / 1000, 3)
