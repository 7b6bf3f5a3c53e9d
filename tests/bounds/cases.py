"""Problems for the tests of bounds, and their optima by enumeration."""

import math
import os
import random
from itertools import count

from hypothesis import strategies as st

from hsop.control import Control
from hsop.model.problem import compile_problem
from hsop.solver import scaled_to_its_loss
from schemas import Study
from tests.engine.enumeration import all_scores
from tests.engine.grids import random_grid

# For a long sweep: PROOF_EXAMPLES=500 pytest tests/bounds
EXAMPLES = int(os.environ.get("PROOF_EXAMPLES", 8))
SEEDS = st.integers(0, 10**6)
MODELS = st.sampled_from(("ideal", "physical"))


def problem_of(feeder, **settings):
    return scaled_to_its_loss(compile_problem(feeder, Study(**{"sops": 0, "threads": 1} | settings)))


def least_loss_kw(problem):
    scores = all_scores(problem)
    return 1000 * scores["loss"][scores["violation"] == 0].min(initial=math.inf)


def stopping_after(steps):
    counted = count(1)
    control = Control(on_bound=lambda *_: next(counted) < steps or control.stop.set())
    return control


def awkward_grid(seed, size, ties):
    """A random grid, perhaps with series capacitors, capacitive load and transformers entered backwards."""
    feeder, rng = random_grid(seed, size, ties), random.Random(seed)

    def some(rows, changes):
        return [each.model_copy(update=changes(each)) if rng.random() < 0.25 else each for each in rows]

    def turned(part):
        pairs = ("from_bus", "to_bus"), ("vn_from_kv", "vn_to_kv"), ("from_tap_ratio", "to_tap_ratio")
        swapped = {one: getattr(part, other) for pair in pairs for one, other in (pair, pair[::-1])}
        return swapped | {"shift_degree": -part.shift_degree}

    tables = {
        "branches": some(feeder.branches, lambda line: {"x_ohm": -line.x_ohm}),
        "loads": some(feeder.loads, lambda load: {"q_kvar": -2 * load.q_kvar}),
        "transformers": some(feeder.transformers, turned),
    }
    return feeder.model_copy(
        update={name: tuple(rows) for name, rows in tables.items() if rng.random() < 0.5}
    )
