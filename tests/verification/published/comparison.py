from tests.verification.published import worked_out
from tests.verification.published.plans import LOOP

_STATISTIC = "It judges the algorithms and not the grid. `tests/comparison` holds it to worked examples."
UNCHECKED = {
    "Outcome.trials": "A trial's plan is not published, so it cannot be solved again. A finding says so.",
    "Standing.mean_rank": _STATISTIC,
    "Standing.wilcoxon_p": _STATISTIC,
    "Standing.friedman_p": _STATISTIC,
}


def results():
    yield worked_out(
        LOOP, kind="compare", compare={"algorithms": ["tlbo", "pso"], "seeds": 2, "evaluations": 60}
    )
