"""Each algorithm by name: what it searches, how, and with how many members."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from numpy.random import Generator

from hsop.control import Control
from hsop.model.problem import Problem
from hsop.search import loop
from hsop.search.default import (
    DEFAULT_PARAMETERS,
    DEFAULT_RECIPE,
    Recipe,
    default_budget,
    default_space,
    search_default,
)
from hsop.search.elite import BestPlans
from hsop.search.htlbo_co import HtlboCo, Parameters
from hsop.search.loop import Budget, Search, run_search
from hsop.search.rivals.ablations import RandomStarts, undispatched_space
from hsop.search.rivals.algorithms import CheetahOptimizer, Jaya, ParticleSwarm, Tlbo
from hsop.search.rivals.annealing import STRETCHES, Annealing
from hsop.search.rivals.encoding import PaperSpace
from hsop.search.rivals.meter import MeteredEvaluator
from hsop.search.spaces import KeySpace
from hsop.solver import DISPATCH, LOCAL_SEARCH
from schemas.comparison import Algorithm, CompareSettings
from schemas.findings import InputError

# Population and iterations of the paper's table 1: for its feeders of 5 loops, and for that of 15.
SMALL_BUDGET, LARGE_BUDGET, MOST_TIES_OF_SMALL = (30, 300), (50, 1000), 10
PUBLISHED_ELITE_SIZE = 5

_RIVALS: dict[Algorithm, Callable[[], loop.Algorithm]] = {
    "tlbo": Tlbo,
    "co": CheetahOptimizer,
    "pso": ParticleSwarm,
    "jaya": Jaya,
}
_RECIPES: dict[Algorithm, Recipe] = {
    "default": DEFAULT_RECIPE,
    "no-cheetah": Recipe(parameters=replace(DEFAULT_PARAMETERS, cheetah=False)),
    "no-elite": Recipe(parameters=replace(DEFAULT_PARAMETERS, reinjection_period=0), elite_size=1),
    "no-dispatch": Recipe(space=undispatched_space),
    "no-refinement": Recipe(space=lambda evaluator: default_space(evaluator, DISPATCH)),
    "no-grafting": Recipe(space=lambda evaluator: KeySpace(evaluator, LOCAL_SEARCH)),
}


def paper_budget(problem: Problem) -> tuple[int, int]:
    """The population of the paper's algorithms, and the solves that every algorithm gets."""
    study = problem.study
    population, iterations = SMALL_BUDGET if problem.ties <= MOST_TIES_OF_SMALL else LARGE_BUDGET
    population = study.population or population
    return population, study.compare.evaluations or population * (study.iterations or iterations)


def _budget(population: int, meter: MeteredEvaluator) -> Budget:
    """A plan that is known costs no solve, so the points asked for are held to the allowance too."""
    return Budget(population, max(meter.allowance // population, 1), evaluations=meter.allowance)


@dataclass(frozen=True)
class Contender:
    """An algorithm, with the parameters of hTLBO-CO that a sweep has changed."""

    algorithm: Algorithm
    swept: dict[str, Any] = field(default_factory=dict)

    @property
    def label(self) -> str:
        """What results call it."""
        return " ".join((self.algorithm, *(f"{name}={value:.15g}" for name, value in self.swept.items())))

    @property
    def solves_set_points(self) -> bool:
        """If not, it searches for them, and they are published as it left them."""
        return self.algorithm not in ("htlbo-co", "no-dispatch", *_RIVALS)

    def search(self, meter: MeteredEvaluator, rng: Generator, control: Control) -> Search:
        """Spend the meter's allowance."""
        problem = meter.problem
        budget = _budget(default_budget(problem).population, meter)
        if recipe := _RECIPES.get(self.algorithm):
            recipe = replace(recipe, parameters=replace(recipe.parameters, **self.swept))
            return search_default(meter, budget, problem.nearest_radial(), rng, control, recipe)
        if self.algorithm == "refinement-only":
            space = KeySpace(meter, LOCAL_SEARCH)
            seeds = space.adopt(problem.nearest_radial(), rng)
            return run_search(space, RandomStarts(), budget, rng, control, seeds)
        if self.algorithm == "annealing":
            annealing = Annealing(meter)
            return run_search(annealing, annealing, Budget(1, STRETCHES, None, meter.allowance), rng, control)
        budget = _budget(paper_budget(problem)[0], meter)
        return run_search(PaperSpace(meter), self._published(), budget, rng, control)

    def _published(self) -> loop.Algorithm:
        if self.algorithm in _RIVALS:
            return _RIVALS[self.algorithm]()
        return HtlboCo(Parameters(**self.swept), BestPlans(PUBLISHED_ELITE_SIZE))


def list_contenders(settings: CompareSettings) -> list[Contender]:
    """Each algorithm once, followed by its swept forms if it is built on hTLBO-CO."""
    contenders = [each for name in dict.fromkeys(settings.algorithms) for each in _forms(name, settings)]
    if settings.sweep and not any(each.swept for each in contenders):
        cause = "A sweep changes hTLBO-CO, and none of the algorithms is built on it."
        fix = "Add htlbo-co or default to the algorithms."
        raise InputError.of("conflicting_settings", cause, fix, column="compare.sweep")
    return contenders


def _forms(algorithm: Algorithm, settings: CompareSettings) -> Iterator[Contender]:
    yield Contender(algorithm)
    if algorithm == "htlbo-co" or algorithm in _RECIPES:
        for name, values in settings.sweep.items():
            yield from (Contender(algorithm, {name: value}) for value in dict.fromkeys(values))
