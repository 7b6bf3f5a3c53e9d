"""Radial states from one key for each switch."""

import numpy as np

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate
from hsop.model.problem import Problem
from hsop.solver.kernels.decode import close_spanning_trees


def radial_states(problem: Problem, keys: Array) -> Candidate:
    """For each row of keys, one for each movable switch, the radial network that closes the lowest keys."""
    population, scope = problem.as_given(len(keys)), problem.scope
    switches, parents = np.flatnonzero(scope.movable), np.empty(len(scope.group), np.int64)
    ends = scope.group[problem.network.ends[switches]]
    close_spanning_trees(switches, ends, np.argsort(keys, axis=1), population.closed, parents)
    return population
