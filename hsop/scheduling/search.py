"""The best schedule over all sets of SOP sites."""

import math
from dataclasses import replace

import numpy as np

from hsop.case import CaseOverTime
from hsop.control import Control
from hsop.model.problem import NO_OPS_LIMIT, Problem
from hsop.reach import excuse_out_of_reach
from hsop.scheduling.costs import Merit
from hsop.scheduling.limits import allows, calendar_of, limits_of
from hsop.scheduling.option import Draft, Option
from hsop.scheduling.paths import OpLimits
from hsop.scheduling.pool import Pool
from hsop.scheduling.sitings import Siting
from hsop.search.population import take

# Work for each set of sites, in nodes solved: to grow its pool, and to cost the pool in the sample.
GROWTH_NODES, SAMPLE_NODES = 6e6, 8e6
# A solve that dispatches SOPs counts as this many.
DISPATCH_SOLVES = 3
OUTLINE_NODES, SHORTEST_OUTLINE, LONGEST_OUTLINE = 4000, 8, 96
SMALLEST_SAMPLE = 120
# Periods times pairs of states that a pass of the dynamic programme may take.
PASS_WORK, FEWEST_STATES, MOST_STATES = 5e7, 24, 160
# How far estimates are doubted, in deciding that a set of sites need not be solved in every period.
DOUBT_OF_COST, DOUBT_OF_EXCESS = 0.015, 2.0


def search_schedule(case: CaseOverTime, sitings: list[Siting], control: Control) -> Draft:
    """A set of sites that the limits on operations do not reach is left out."""
    problem, horizon, nodes = case.problem, case.horizon, len(case.problem.network.buses)
    most_states = min(max(math.isqrt(int(PASS_WORK / len(horizon))), FEWEST_STATES), MOST_STATES)
    outline = case.likeness.represent(
        min(max(OUTLINE_NODES // nodes, SHORTEST_OUTLINE), LONGEST_OUTLINE), case.extremes
    )
    sampled = max(int(SAMPLE_NODES / (nodes * min(most_states, 64))), SMALLEST_SAMPLE)
    sample = case.likeness.represent(sampled, outline.periods)
    calendar, limits = calendar_of(problem.study, horizon.profiles), limits_of(problem.study)
    options: list[Option] = []
    for number, siting in enumerate(sitings):
        pool = Pool(problem, horizon, outline, siting)
        if not allows(limits, pool.fewest_ops):
            if options:
                continue
            # The grid stands with loops or without supply, and the limits do not allow for mending that.
            limits = OpLimits(total=pool.fewest_ops)
        pool.grow(GROWTH_NODES / (nodes * (DISPATCH_SOLVES if len(siting.sites) else 1)), control)
        options.append(Option(pool, _most_useful(pool, most_states), sample, calendar, limits))
        control.report(
            0.8 * (number + 1) / len(sitings), _mean_kw(case, min(each.promise for each in options))
        )
    return _best_draft(options, control)


def excuse_worst_periods(case: CaseOverTime, draft: Draft) -> Problem:
    """Excuse the limits that no switching can mend in the periods that strain the draft most."""
    problem = case.problem
    for period in sorted(set(draft.solved.stressed())):
        if draft.solved.figures["violation"][period]:
            state = draft.solved.dispatched(take(draft.states, [draft.path[period]]), period)
            single = case.horizon.snapshot(problem, period).with_rules({"max_ops": NO_OPS_LIMIT})
            excused = excuse_out_of_reach(single, state)
            problem = replace(
                problem, excused_nodes=excused.excused_nodes, excused_edges=excused.excused_edges
            )
    return problem


def _mean_kw(case: CaseOverTime, merit: Merit) -> float:
    return merit.cost_kwh / float(case.profiles.hours.sum())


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


def _best_draft(options: list[Option], control: Control) -> Draft:
    first, *others = sorted(options, key=lambda option: option.promise)
    best = first.settle(control)
    for option in others:
        excess_steps, cost_kwh = option.promise
        hope = Merit(excess_steps / DOUBT_OF_EXCESS, cost_kwh * (1 - DOUBT_OF_COST))
        if hope < best.merit and not control.stopped:
            best = min(best, option.settle(control), key=lambda draft: draft.merit)
    return best
