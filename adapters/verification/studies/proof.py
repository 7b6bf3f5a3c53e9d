"""A proof speaks of every plan, so pandapower cannot confirm it. It can look for a plan that refutes it.

The verdict says so beside every proof.
"""

from collections.abc import Iterator
from itertools import islice

import networkx as nx

from adapters.verification.audit import Audit
from adapters.verification.checks.figures import POWER_KW, compare
from adapters.verification.checks.limits import find_breaches
from adapters.verification.checks.switching import listed
from adapters.verification.physics.circuit import NoSolutionError
from adapters.verification.physics.grid import State
from schemas.feeder import Transformer
from schemas.plan import Plan
from schemas.proof import Proof
from schemas.run import Outcome

MOST_NEIGHBOURS = 40
ROUNDING = 1e-9
SOURCES = -1


def verify(audit: Audit, outcome: Outcome) -> Outcome:
    """The plan has been solved again already, so its loss and its verdict can be relied on."""
    proof, plan = outcome.proof, outcome.recommended
    if proof is None:
        return outcome
    if plan is None:
        audit.require("the proof", ["there is no plan"])
        return outcome
    audit.require("the proof", _check_figures(proof, plan, audit.study.gap_percent))
    if proof.ended != "not_possible":
        neighbours = islice(_neighbours(audit, plan, outcome.given), min(MOST_NEIGHBOURS, audit.most_states))
        audit.require("the proof", *(_check_against(audit, proof, plan, each) for each in neighbours))
    return outcome


def _check_figures(proof: Proof, plan: Plan, wanted_percent: float) -> Iterator[str]:
    bound_kw, gap, claims = proof.bound_kw, None, proof.bound_kw is not None or proof.proven_infeasible
    if claims == (proof.ended == "not_possible"):
        yield "it gives a result just where it says that none is possible, or the reverse"
    if proof.proven_infeasible and plan.feasible:
        yield "it says that no plan meets the limits, and this one does"
    if bound_kw is not None and plan.meets_limits_within_reach:
        gap = 100 * max(1 - bound_kw / plan.loss_kw, 0.0) if plan.loss_kw > 0 else 0.0
        if bound_kw > plan.loss_kw * (1 + ROUNDING):
            yield f"its bound of {bound_kw:.8g} kW lies above the plan's loss"
    yield from compare("its gap", proof.gap_percent, gap, ROUNDING, "%")
    if (proof.ended == "gap_reached") != (
        proof.gap_percent is not None and proof.gap_percent <= wanted_percent
    ):
        yield f"it is wrong about whether the gap of {wanted_percent:g} % is reached"


def _check_against(audit: Audit, proof: Proof, plan: Plan, open_ids: frozenset[str]) -> Iterator[str]:
    try:
        flows = audit.grid.solve(State(open_ids, plan.sops))
    except NoSolutionError:
        return
    if find_breaches(audit.grid, flows).possible.any():
        return
    other, loss_kw = f"the plan that also operates {listed(open_ids ^ set(plan.open))}", flows.loss_kw[0]
    if proof.proven_infeasible:
        yield f"{other} meets the limits"
    elif proof.bound_kw is not None and loss_kw < proof.bound_kw - POWER_KW:
        yield f"{other} meets the limits and loses {loss_kw:.8g} kW, less than the bound"


def _neighbours(audit: Audit, plan: Plan, given: Plan | None) -> Iterator[frozenset[str]]:
    """States with one open point moved to the next switch, where the study surely allows that.

    The engine has reasons of its own to hold switches at closed loops, missing phases and work zones.
    """
    rules, wiring, opened = audit.rules, audit.grid.wiring, frozenset(plan.open)
    held = any(part.phases < 3 for part in wiring.parts) or any(
        b.earthed or b.tagged_out for b in wiring.buses
    )
    if held or rules.held_for_work or given is None or given.loops or plan.loops:
        return
    transformers = {part.id for part in wiring.parts if isinstance(part, Transformer)}
    movable = rules.movable - wiring.with_their_switches(transformers) - {sop.site for sop in plan.sops}
    graph = nx.Graph((SOURCES, node, {"id": None}) for node in wiring.source_nodes.tolist())
    graph.add_edges_from((*ends, {"id": part.id}) for part, *ends in wiring.edges if part.id not in opened)
    feeding = dict(nx.bfs_predecessors(graph, SOURCES))

    def way_up(node: int) -> list[str]:
        ids = []
        while (above := feeding[node]) != SOURCES:
            ids.append(graph[node][above]["id"])
            node = above
        return ids

    most_ops = audit.study.max_switch_ops
    for tie, *ends in wiring.edges:
        if tie.id in opened & movable and all(end in feeding for end in ends):
            one, other = map(way_up, ends)
            for own, ends_at in ((one, transformers.union(other)), (other, transformers.union(one))):
                switch = next((each for each in own if each in movable or each in ends_at), None)
                if switch is not None and switch not in ends_at:
                    state = opened ^ {tie.id, switch}
                    if most_ops is None or len(state ^ rules.given) <= most_ops:
                        yield state
