"""The default planner: hTLBO-CO over radial networks, with solved set-points and refinement."""

from collections.abc import Callable
from dataclasses import dataclass

from numpy.random import Generator

from hsop.control import Control
from hsop.model.candidates import Candidate
from hsop.model.problem import Problem
from hsop.search.elite import BestPlans
from hsop.search.grafting import GraftingSpace
from hsop.search.htlbo_co import HtlboCo, Parameters
from hsop.search.loop import Budget, Search, loss_kw_of, run_search
from hsop.search.spaces import KeySpace
from hsop.solver import LOCAL_SEARCH, Evaluator, Mode

ELITE_SIZE = 5
MOST_ITERATIONS = 60
DEFAULT_PARAMETERS = Parameters(distinct_members=True, step_decay=1.0)


def default_space(evaluator: Evaluator, mode: Mode = LOCAL_SEARCH) -> KeySpace:
    """Keys, with grafting where the grid has feeders enough."""
    return (GraftingSpace if GraftingSpace.suits(evaluator) else KeySpace)(evaluator, mode)


@dataclass(frozen=True)
class Recipe:
    """The parts of the search, which an ablation exchanges one at a time."""

    space: Callable[[Evaluator], KeySpace] = default_space
    parameters: Parameters = DEFAULT_PARAMETERS
    elite_size: int = ELITE_SIZE


DEFAULT_RECIPE = Recipe()


def default_budget(problem: Problem, share: float = 1.0) -> Budget:
    """More loops and more SOPs get more search, up to a point: beyond it, parts are searched side by side."""
    study, sops = problem.study, min(int(problem.rules["max_sops"]), 5)
    population = study.population or min(8 + 2 * (problem.ties // 4 + sops // 2), 16)
    patience = share * (min(100 * problem.ties, 2500) + 60 * sops * min(problem.ties, 10))
    return Budget(
        population, study.iterations or MOST_ITERATIONS, None if study.iterations else round(patience)
    )


def search_default(
    evaluator: Evaluator,
    budget: Budget,
    seeds: Candidate,
    rng: Generator,
    control: Control,
    recipe: Recipe = DEFAULT_RECIPE,
) -> Search:
    """Search from a Sobol start, together with `seeds`."""
    control.report(0.0, None)
    space, algorithm = recipe.space(evaluator), HtlboCo(recipe.parameters, BestPlans(recipe.elite_size))
    refined = space.adopt(seeds, rng)
    control.report(0.0, loss_kw_of(refined.best().scores[0]))
    return run_search(space, algorithm, budget, rng, control, refined)
