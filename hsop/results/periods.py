"""From solved periods to the rows of a schedule."""

from collections.abc import Iterator

import numpy as np

from hsop.model.arrays import NONE, Array
from hsop.model.network import KW_PER_MW
from hsop.results.controls import describe_controls
from hsop.results.plans import describe_sops
from hsop.solver import Horizon, Solved
from schemas.schedule import Period


def describe_periods(
    horizon: Horizon, path: Array, sops: Array, solved: Solved, given: Solved
) -> Iterator[Period]:
    """`path` gives each period's state, and `given` is the grid as it stands."""
    problem, profiles, figures = horizon.problem, horizon.profiles, solved.figures
    rated, has_sops = problem.grid.edges["to_per_limit"].any(), (sops["edge"] != NONE).any()
    columns = {
        "time": profiles.times,
        "hours": profiles.hours.tolist(),
        "state": path.tolist(),
        "loss_kw": (KW_PER_MW * figures["loss"]).tolist(),
        "given_loss_kw": _where_known(KW_PER_MW * given.figures["loss"], given.figures["converged"]),
        "source_kw": (KW_PER_MW * figures["source"]).tolist(),
        "vmin_pu": figures["vmin"].tolist(),
        "vmax_pu": figures["vmax"].tolist(),
        "max_loading_percent": _where_known(100 * figures["loading"], rated),
        "feasible": solved.within_limits.tolist(),
        "sops": [describe_sops(problem, sops, each) if has_sops else () for each in solved.set_points],
        "controls": describe_controls(problem, solved.controls),
    }
    for row in zip(*columns.values(), strict=True):
        yield Period.model_validate(dict(zip(columns, row, strict=True)))


def _where_known(values: Array, known: Array | np.bool) -> list[float | None]:
    return np.where(known, values, np.array(None)).tolist()
