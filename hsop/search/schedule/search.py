"""The best schedule over all sets of SOP sites."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from hsop.control import Control
from hsop.model.arrays import Array
from hsop.model.candidates import take
from hsop.model.grid import NO_OPS_LIMIT
from hsop.model.periods import PeriodClusters
from hsop.model.problem import Problem
from hsop.search.enumeration import all_radial_states
from hsop.search.schedule.costs import Merit
from hsop.search.schedule.operation_limits import allows, calendar_of, limits_of
from hsop.search.schedule.paths import OpLimits
from hsop.search.schedule.pool import Pool
from hsop.search.schedule.sequencer import Draft, Sequencer
from hsop.search.schedule.sitings import Siting
from hsop.search.schedule.tolls import Assess
from hsop.search.unavoidable import exempt_unavoidable
from hsop.solver import Envelope, Horizon

# Work for each set of sites, in nodes solved: to grow its pool, and to cost the pool in the sample.
GROWTH_NODES, SAMPLE_NODES = 6e6, 8e6
# A solve that dispatches SOPs counts as this many.
DISPATCH_SOLVES = 3
OUTLINE_NODES, SHORTEST_OUTLINE, LONGEST_OUTLINE = 4000, 8, 96
SMALLEST_SAMPLE = 120
# Periods times pairs of states that a pass of the dynamic programme may take.
PASS_WORK, FEWEST_STATES, MOST_STATES = 5e7, 24, 160
MOST_LISTED_STATES = 800
# How far estimates are doubted, in deciding that a set of sites need not be solved in every period.
COST_ERROR, EXCESS_ERROR_FACTOR = 0.015, 2.0


def search_schedule(
    problem: Problem,
    horizon: Horizon,
    clusters: PeriodClusters,
    extremes: Iterable[int],
    sitings: list[Siting],
    assess: Assess,
    control: Control,
) -> Draft:
    """A set of sites that the limits on operations do not reach is left out."""
    nodes = len(problem.network.buses)
    most_states = min(max(math.isqrt(int(PASS_WORK / len(horizon))), FEWEST_STATES), MOST_STATES)
    outline = clusters.represent(
        min(max(OUTLINE_NODES // nodes, SHORTEST_OUTLINE), LONGEST_OUTLINE), extremes
    )
    sampled = max(int(SAMPLE_NODES / (nodes * min(most_states, 64))), SMALLEST_SAMPLE)
    sample = clusters.represent(sampled, outline.periods)
    calendar, limits = calendar_of(problem.study, horizon.profiles), limits_of(problem.study)
    sequencers, every = list[Sequencer](), every_state(problem, horizon)
    for number, siting in enumerate(sitings):
        pool = Pool(problem, horizon, outline, siting)
        if not allows(limits, pool.fewest_ops):
            if sequencers:
                continue
            # The grid stands with loops or without supply, and the limits do not allow for mending that.
            limits = OpLimits(total=pool.fewest_ops)
        if every is None:
            pool.grow(GROWTH_NODES / (nodes * (DISPATCH_SOLVES if len(siting.sites) else 1)), control)
        else:
            pool.take_all(every)
        states = _most_useful(pool, most_states) if every is None else list(pool.kept)
        sequencers.append(Sequencer(pool, states, sample, calendar, limits, assess))
        control.report(
            0.8 * (number + 1) / len(sitings),
            _mean_kw(horizon, min(each.estimated_merit for each in sequencers)),
        )
    return _best_draft(sequencers, control)


def every_state(problem: Problem, horizon: Horizon) -> Array | None:
    """All radial states, if a schedule can afford to choose among them all."""
    affordable = min(
        math.isqrt(int(PASS_WORK / len(horizon))),
        int(SAMPLE_NODES / (len(problem.grid.nodes) * min(len(horizon), SMALLEST_SAMPLE))),
    )
    return all_radial_states(problem, min(affordable, MOST_LISTED_STATES))


def exempt_in_worst_periods(
    problem: Problem, horizon: Horizon, draft: Draft, as_it_stands: Envelope
) -> Problem:
    """Ease the limits that no switching can mend in the periods that stress the draft most."""
    for period in sorted(set(draft.solved.stressed())):
        if draft.solved.figures["violation"][period]:
            state = draft.solved.dispatched(take(draft.states, [draft.path[period]]), period)
            single = horizon.snapshot(problem, period).with_rules({"max_ops": NO_OPS_LIMIT})
            exempt = exempt_unavoidable(single, state, as_it_stands)
            problem = replace(problem, exempt_nodes=exempt.exempt_nodes, exempt_edges=exempt.exempt_edges)
    return problem


def _mean_kw(horizon: Horizon, merit: Merit) -> float:
    return merit.cost_kwh / float(horizon.profiles.hours.sum())


def _most_useful(pool: Pool, most: int) -> list[int]:
    """Half are those that serve few operations. Each further one saves most beside those chosen before."""
    states = list(pool.kept)
    if len(states) <= most:
        return states
    costs, chosen = pool.costs(states), list(range(most // 2))
    while len(chosen) < most:
        gains = np.maximum(costs[:, chosen].min(axis=1, keepdims=True) - costs, 0.0).sum(axis=0)
        gains[chosen] = -1.0
        chosen.append(int(gains.argmax()))
    return [states[index] for index in chosen]


def _best_draft(sequencers: list[Sequencer], control: Control) -> Draft:
    first, *others = sorted(sequencers, key=lambda sequencer: sequencer.estimated_merit)
    best = first.settle(control)
    for sequencer in others:
        excess_steps, risk, cost_kwh = sequencer.estimated_merit
        at_best = Merit(excess_steps / EXCESS_ERROR_FACTOR, risk, cost_kwh * (1 - COST_ERROR))
        if at_best < best.merit and not control.stopped:
            best = min(best, sequencer.settle(control), key=lambda draft: draft.merit)
    return best
