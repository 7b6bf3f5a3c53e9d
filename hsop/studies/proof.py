"""`hsop plan --prove`: how far a plan can be from the least loss, or that no plan meets the limits."""

import math
import time
from dataclasses import replace

import numpy as np

from hsop.bounds.layout import UnsupportedError
from hsop.bounds.prover import Bound, bound_loss
from hsop.control import Control
from hsop.model.candidates import Candidate, join, new_sops
from hsop.model.problem import LOADING_SLACK, VOLTAGE_SLACK_PU, Problem
from hsop.model.topology import supplied
from hsop.results.plans import candidate_of
from hsop.search.planner import Best, search_best, switching_alone
from hsop.solver import radial_states
from hsop.studies.conditions import Snapshot
from hsop.studies.plan import conclude
from hsop.studies.reachable import Shortlist
from schemas.feeder import Feeder, Injection, Regulated
from schemas.findings import Finding
from schemas.plan import Plan
from schemas.proof import Proof, ProofEnd, gap_percent
from schemas.run import Outcome
from schemas.wording import first_few

DEFAULT_TIME_S = 60.0
# A limit that no switching can mend is shown to be so at once, or not at all. The rest is for the bound.
TIME_FOR_LIMITS_OUT_OF_REACH_S = 5.0
# A better plan is finished and appraised even if the time is up.
TIME_TO_APPRAISE_S = 10.0
# Plans that differ by less than this share of the loss are equal to the search.
SAME_LOSS = 1e-4


def with_proof(outcome: Outcome, conditions: Snapshot, control: Control) -> Outcome:
    """The outcome with its proof, and with any better plan that the proof comes upon."""
    problem, plan, started = conditions.problem, outcome.recommended, time.perf_counter()
    assert plan is not None
    control = control.limited(None if problem.study.time_limit_s else DEFAULT_TIME_S)
    start = candidate_of(problem, plan.open, plan.sops)
    start.sops["rating"][new_sops(start.sops)] = problem.rules["new_sop_mva"]
    if obstacle := _obstacle(conditions, start):
        return _without_bound(outcome, *obstacle)
    has_best_for_the_rest = plan.meets_limits_within_reach and not plan.feasible
    try:
        strictly = control.limited(TIME_FOR_LIMITS_OUT_OF_REACH_S if has_best_for_the_rest else None)
        bound = strict = bound_loss(replace(problem, exempt_nodes={}, exempt_edges={}), start, strictly)
        if has_best_for_the_rest and not strict.found:
            problem = _with_eased_limits(problem, plan, outcome.given)
            bound = bound_loss(problem, start, control)
    except UnsupportedError as error:
        return _without_bound(
            outcome, f"The grid {error}.", "Lock the switches there under `[scope] locked`."
        )
    seconds, interrupted = time.perf_counter() - started, control.stop.is_set() and not bound.finished
    better = _with_better_plan(outcome, replace(conditions, problem=problem), start, bound.found)
    chosen = (better or outcome).recommended
    assert chosen is not None
    proof = _proof(chosen, bound, problem.study.gap_percent, interrupted).model_copy(
        update={
            "proven_infeasible": strict.least_kw == math.inf,
            "improvement_kw": plan.loss_kw - chosen.loss_kw if better else None,
            "relaxations": strict.relaxations + (0 if bound is strict else bound.relaxations),
            "seconds": seconds,
        }
    )
    stopped_early = outcome.stopped_early or interrupted
    return (better or outcome).model_copy(update={"proof": proof, "stopped_early": stopped_early})


def _proof(plan: Plan, bound: Bound, wanted_percent: float, interrupted: bool) -> Proof:
    ended: ProofEnd = "exhausted" if bound.finished else "interrupted" if interrupted else "time_limit"
    if bound.least_kw == math.inf:
        return Proof(ended=ended)
    if not plan.meets_limits_within_reach:
        return Proof(bound_kw=bound.least_kw, ended=ended)
    # An SOP's terminal may break an eased limit further than its bus does. Such a plan bounds itself.
    bound_kw = bound.least_kw if plan.feasible else min(bound.least_kw, plan.loss_kw)
    gap = gap_percent(plan.loss_kw, bound_kw)
    return Proof(
        bound_kw=bound_kw,
        gap_percent=gap,
        ended="gap_reached" if gap <= wanted_percent else ended,
        passed_over_kw=bound.best_kw if bound.best_kw < plan.loss_kw * (1 - SAME_LOSS) else None,
    )


def _obstacle(conditions: Snapshot, start: Candidate) -> tuple[str, str] | None:
    """Why no bound can be given, and what to do about it."""
    problem, scope = conditions.problem, conditions.problem.scope
    if conditions.profiles:
        return "The bound is one on the loss at a single load.", "Prove a plan without profiles."
    if problem.has_controls:
        controlled = first_few(_controlled(problem.network.feeder))
        cause = f"The bound holds no control, and no power that follows the voltage: {controlled}."
        return cause, "For a proof with all of them as they stand, give --freeze-controls."
    on_loop = start.closed[0] & ~radial_states(problem, 1.0 - start.closed[:, scope.movable]).closed[0]
    left_dead = scope.infeeds.reachable & ~scope.spare & ~supplied(problem.network, start.closed[0])
    if on_loop.any() or left_dead.any():
        cause = (
            "The plan keeps a loop closed or a part dead, and the bound is for radial plans that feed all."
        )
        return cause, "To prove it with those switches as they stand, list them under `[scope] locked`."
    return None


def _controlled(feeder: Feeder) -> list[str]:
    regulated: tuple[Regulated, ...] = (*feeder.transformers, *feeder.shunts)
    injections: tuple[Injection, ...] = (*feeder.loads, *feeder.generators)
    shares = "const_z_p_percent", "const_i_p_percent", "const_z_q_percent", "const_i_q_percent"
    controlled = [
        *(each for each in regulated if each.target_vm_pu),
        *(each for each in feeder.generators if each.target_vm_pu or each.curve_vm_pu or each.curve_p_kw),
        *(each for each in injections if any(getattr(each, share) for share in shares)),
    ]
    return list(dict.fromkeys(each.name or each.id for each in controlled if each.in_service))


def _without_bound(outcome: Outcome, cause: str, fix: str) -> Outcome:
    finding = Finding(severity="warning", code="no_bound", cause=f"Nothing was proved. {cause}", fix=fix)
    proof = Proof(ended="not_possible")
    return outcome.model_copy(update={"proof": proof, "findings": (*outcome.findings, finding)})


def _with_eased_limits(problem: Problem, plan: Plan, given: Plan | None) -> Problem:
    """Ease the limits that are out of reach as the search does, and at least to where its plan stands."""
    network, bands = problem.network, problem.grid.nodes
    nodes, edges = dict(problem.exempt_nodes), dict(problem.exempt_edges)
    as_given = {(each.kind, each.element): each.value for each in (given.violations if given else ())}
    for violation in plan.violations:
        before, element = (
            as_given.get((violation.kind, violation.element), violation.value),
            violation.element or "",
        )
        if violation.kind == "overload":
            edges[network.part_edges[element]] = max(violation.value / 100, before / 100 + LOADING_SLACK)
        elif (node := network.bus_nodes.get(element)) is not None:
            lowest, highest = nodes.get(node, (bands["vmin"][node], bands["vmax"][node]))
            if violation.kind == "undervoltage":
                nodes[node] = min(violation.value, before - VOLTAGE_SLACK_PU), highest
            else:
                nodes[node] = lowest, max(violation.value, before + VOLTAGE_SLACK_PU)
    return replace(problem, exempt_nodes=nodes, exempt_edges=edges)


def _with_better_plan(
    outcome: Outcome, conditions: Snapshot, start: Candidate, found: list[Candidate]
) -> Outcome | None:
    """The outcome with the best of these plans, if that ranks above the search's."""
    if not found:
        return None
    problem, control = conditions.problem, Control().limited(TIME_TO_APPRAISE_S)
    shortlist = Shortlist(conditions, control)
    searched = shortlist.finish(problem.with_smallest_ratings(start))
    better = shortlist.best_of(join(found), searched)
    if better is None or better is searched:
        return None
    no_sop = best = Best(problem, better.candidate, True, outcome.convergence, outcome.evaluations)
    if problem.sop_slots > problem.installed:
        switching, rng = (
            problem.with_rules({"max_sops": problem.installed}),
            np.random.default_rng(problem.study.seed),
        )
        no_sop = replace(search_best(switching, problem.nearest_radial(), rng, control), problem=problem)
        no_sop = switching_alone(no_sop, best, control)
    concluded = conclude(conditions, best, no_sop, outcome.search_seconds, control)
    return outcome.model_copy(update={name: getattr(concluded, name) for name in concluded.model_fields_set})
