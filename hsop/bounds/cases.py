"""A *case* is a set of plans, given as the states that each chain may take."""

from collections import defaultdict
from dataclasses import replace

import networkx as nx

from hsop.bounds.layout import SOURCES, Part

Allowed = tuple[tuple[int, ...], ...]
"""For each chain, the numbers of the states that it may take."""


def every_state(part: Part) -> Allowed:
    return tuple(tuple(range(len(chain.states))) for chain in part.chains)


def without_impossible_states(part: Part) -> Part:
    """The part with fewer states, which gives it tighter ranges."""
    kept = zip(part.chains, narrowed(part, every_state(part)) or every_state(part), strict=True)
    chains = (chain._replace(states=tuple(chain.states[at] for at in states)) for chain, states in kept)
    return replace(part, chains=tuple(chains))


def narrowed(part: Part, allowed: Allowed) -> Allowed | None:
    """The case without the states that none of its radial plans has. None if it has no such plan."""
    while all(allowed) and part.most_ops >= 0:
        before = allowed
        allowed = _within_budget(part, allowed, "new_sops", part.most_new_sops)
        if all(allowed):
            allowed = _within_budget(part, allowed, "ops", part.most_ops)
        if not all(allowed) or (radial := _radial(part, allowed)) is None:
            return None
        if (allowed := radial) == before:
            return allowed
    return None


def _within_budget(part: Part, allowed: Allowed, cost: str, budget: int) -> Allowed:
    if budget > len(part.edges):
        return allowed
    costs = [
        [getattr(chain.states[state], cost) for state in states]
        for chain, states in zip(part.chains, allowed, strict=True)
    ]
    left = budget - sum(map(min, costs))
    return tuple(
        tuple(state for state, each in zip(states, own, strict=True) if each <= left + min(own))
        for states, own in zip(allowed, costs, strict=True)
    )


def _radial(part: Part, allowed: Allowed) -> Allowed | None:
    """One chain feeds each hub, and none feeds a hub that its own supply must pass."""
    ways = [
        (number, state, chain.hubs[side], chain.hubs[1 - side])
        for number, chain in enumerate(part.chains)
        for side in (0, 1)
        if (state := chain.through(side)) in allowed[number]
    ]
    graph = nx.DiGraph([(head, tail) for *_, head, tail in ways])
    graph.add_node(SOURCES)
    behind = nx.immediate_dominators(graph, SOURCES) | {SOURCES: SOURCES}
    if any(hub not in behind for hub in part.hubs.values()):
        return None
    feeding, kept = defaultdict(list), [set(states) for states in allowed]
    for number, state, head, tail in ways:
        while head not in (tail, SOURCES):
            head = behind[head]
        if head == tail:
            kept[number].discard(state)
        else:
            feeding[tail].append((number, state))
    for options in feeding.values():
        certain = [option for option in options if len(allowed[option[0]]) == 1 or len(options) == 1]
        for number, state in options if certain else ():
            if (number, state) == certain[0]:
                kept[number] &= {state}
            else:
                kept[number].discard(state)
    return tuple(
        states if len(left) == len(states) else tuple(sorted(left))
        for states, left in zip(allowed, kept, strict=True)
    )
