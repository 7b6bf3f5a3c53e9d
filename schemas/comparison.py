"""Algorithms side by side."""

from typing import Literal

from pydantic import Field, PositiveInt, field_validator

from schemas.base import Model

Algorithm = Literal[
    "default",
    "htlbo-co",
    "tlbo",
    "co",
    "pso",
    "jaya",
    "annealing",
    "no-cheetah",
    "no-elite",
    "no-dispatch",
    "no-refinement",
    "no-grafting",
    "refinement-only",
]
# The parameters of the paper's table 4, and the range that each may take.
SWEEP_RANGES = {
    "teaching_factor": (1.0, 3.0),
    "momentum": (0.0, 1.0),
    "survey_probability": (0.0, 1.0),
    "social_weight": (0.0, 1.0),
}


class CompareSettings(Model):
    """The `[compare]` section of a study."""

    algorithms: tuple[Algorithm, ...] = Field(
        default=("default", "htlbo-co", "tlbo", "co", "pso", "jaya"), min_length=1
    )
    """The algorithms to run."""
    seeds: PositiveInt = 10
    """Trials of each, on consecutive seeds from the study's."""
    evaluations: PositiveInt | None = None
    """Candidates that each trial may solve. If empty, it follows the feeder's size."""
    sweep: dict[str, tuple[float, ...]] = Field(default_factory=dict)
    """Values to try in turn for `teaching_factor`, `momentum`, `survey_probability` or `social_weight`."""

    @field_validator("sweep")
    @classmethod
    def _check_sweep(cls, sweep: dict[str, tuple[float, ...]]) -> dict[str, tuple[float, ...]]:
        for name, values in sweep.items():
            if name not in SWEEP_RANGES:
                raise ValueError(f"{name!r} cannot be swept: choose from {', '.join(SWEEP_RANGES)}")
            low, high = SWEEP_RANGES[name]
            if not values or not all(low <= value <= high for value in values):
                raise ValueError(f"{name} takes one or more values from {low:g} to {high:g}")
        return sweep


class Progress(Model):
    """The best plan of a search after one iteration."""

    trial: int = 0
    """Which search of the run, counted from 0."""
    iteration: int
    """Counted from 0, the first population."""
    evaluations: int
    """Candidates solved so far."""
    seconds: float
    """Time so far."""
    loss_kw: float | None
    """Loss of the best plan so far. Empty until one has a solution."""
    feasible: bool
    """Whether that plan keeps every limit."""


class Trial(Model):
    """One algorithm on one seed."""

    trial: int
    """Counted from 0."""
    label: str
    """The algorithm, with the swept parameter if there is one."""
    seed: int
    """The seed."""
    loss_kw: float | None
    """Loss of its best plan. Empty if none had a solution."""
    feasible: bool
    """Whether that plan keeps every limit."""
    evaluations: int
    """Candidates solved."""
    seconds: float
    """Time taken."""
    iterations_to_95: int | None = None
    """Iterations until 95 % of its improvement was made."""
    iterations_to_99: int | None = None
    """Iterations until 99 % of its improvement was made."""
    early_rate_kw: float | None = None
    """Gain for each iteration in the first fifth."""
    middle_rate_kw: float | None = None
    """Gain for each iteration in the middle three fifths."""
    late_rate_kw: float | None = None
    """Gain for each iteration in the last fifth."""


class Standing(Model):
    """One algorithm over all seeds. Losses are those of its feasible trials."""

    label: str
    """The algorithm, with the swept parameter if there is one."""
    feasible_trials: int
    """Trials that kept every limit."""
    best_kw: float | None
    """Least loss."""
    mean_kw: float | None
    """Mean loss."""
    deviation_kw: float | None
    """Sample standard deviation of the loss."""
    worst_kw: float | None
    """Greatest loss."""
    mean_seconds: float
    """Mean time of a trial."""
    mean_rank: float
    """Mean rank among the algorithms, seed by seed; 1 is best."""
    wilcoxon_p: float | None = None
    """Wilcoxon signed-rank p-value against the first algorithm."""
    friedman_p: float | None = None
    """Friedman p-value over all algorithms, the same in every row."""
