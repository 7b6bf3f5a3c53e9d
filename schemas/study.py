"""The settings of a run, the same for options, study files and the Python API."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, NonNegativeInt, PositiveInt, model_validator

from schemas.base import Id, Model, Positive
from schemas.capacity import CapacitySettings
from schemas.comparison import Algorithm, CompareSettings
from schemas.economics import EconomicsSettings
from schemas.feeder import Bus, SwitchKind
from schemas.outages import OutageSettings
from schemas.plan import End, SopModel
from schemas.reading import InputSettings
from schemas.schedule import ScheduleSettings
from schemas.switching import SwitchingSettings

DEFAULT_VMIN_PU = 0.95
DEFAULT_VMAX_PU = 1.05
NO_LIMIT_PU = 1e3
RATINGS_FOR_LEAST_COST_MVA = (0.25, 0.5, 1.0, 1.5, 2.0, 2.5)
# The seeds that a comparison counts on from it must fit the 63 bits of a stored integer.
LARGEST_SEED = 2**62

StudyKind = Literal["plan", "pareto", "schedule", "compare", "outages", "capacity"]
Objective = Literal["loss", "vmin", "sop_cost", "sop_count", "switch_ops", "loading", "ens"]


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


OneOrMore = BeforeValidator(_as_list)


class ScopeSettings(Model):
    """The `[scope]` section of a study: which switches may move."""

    levels_kv: Annotated[tuple[Positive, ...], OneOrMore] = ()
    """The voltage levels to plan. If empty, all that are operated radially."""
    areas: Annotated[tuple[str, ...], OneOrMore] = ()
    """The areas to plan. If empty, all."""
    locked: tuple[Id, ...] = ()
    """Switches that may not move. A line or transformer stands for the switches on it too."""
    operable: tuple[Id, ...] = ()
    """Switches that may move, whatever the feeder says."""
    operable_kinds: tuple[SwitchKind, ...] | None = None
    """The kinds of switch that may move. If empty, those that break load."""
    remote_only: bool = False
    """Whether only remote-controlled switches may move."""


class InstalledSop(Model):
    """An SOP that is there already."""

    site: Id
    """The open switch that it stands in place of."""
    rating_mva: Positive
    """Highest apparent power at each terminal."""
    end: End = "from"
    """The end of the branch at which it stands."""


class SiteSettings(Model):
    """The `[sites]` section of a study: where SOPs go."""

    allowed: tuple[Id, ...] | None = None
    """The only sites for new SOPs. If empty, any switch that may move."""
    forbidden: tuple[Id, ...] = ()
    """Sites that take no new SOP."""
    installed: tuple[InstalledSop, ...] = ()
    """SOPs that are there already. They are dispatched, cost nothing, and do not count toward `sops`."""


class ParetoSettings(Model):
    """The `[pareto]` section of a study."""

    objectives: tuple[Objective, ...] = Field(
        default=("loss", "vmin", "sop_cost", "switch_ops"), min_length=2
    )
    """What plans are compared by."""
    max_plans: int = Field(default=60, ge=2)
    """The most plans to keep."""


class ServeSettings(Model):
    """The `[serve]` section of a study: when `hsop serve` runs it."""

    cron: str | None = None
    """A cron expression."""
    time_zone: str = "UTC"
    """The IANA zone that the expression is read in."""
    dask_scheduler: str | None = None
    """The address of a Dask scheduler to plan on, such as `tcp://127.0.0.1:8786`."""
    timeout_s: Positive | None = None
    """Fail a run of the flow that takes longer than this. What it has stored is kept."""
    worker_wait_s: Positive = 600.0
    """Fail a run of the flow once the Dask cluster has had no worker for this long."""
    keep_runs: PositiveInt | None = None
    """After each run, prune the study's runs to this many for each feeder. If empty, none goes by count."""
    keep_days: Positive | None = None
    """After each run, prune the study's runs that are older. A run that `keep_runs` keeps stays."""
    reports: bool = True
    """Whether each run of the flow writes an HTML page. `hsop report` can make any page later."""


class Study(Model):
    """What to plan, and how."""

    name: str | None = None
    """What runs are filed under. A study file's default is its own name."""
    kind: StudyKind = "plan"
    """What to work out."""
    feeder: Annotated[tuple[str, ...], OneOrMore] = ()
    """A folder, file, archive, pattern or bundled name, or a list of them."""
    profiles: Path | None = None
    """Load and generation over time."""
    store: Path = Path("results")
    """The folder that results go to."""
    from_plan: str | None = None
    """For `outages` and `capacity`: the stored plan to start from. A run id, with `:N` for plan N."""

    minimise: Literal["loss", "cost"] = "loss"
    """What `plan` makes least: the loss, or the present value of all that `[economics]` prices."""
    sops: NonNegativeInt = 2
    """The most new SOPs."""
    sop_mva: Annotated[tuple[Positive, ...], OneOrMore] = Field(default=(2.5,), min_length=1)
    """The ratings to choose from. For least cost, the default is 0.25, 0.5, 1, 1.5, 2 and 2.5."""
    sop_model: SopModel = "physical"
    """`physical` keeps the conductor and the converters' loss; `ideal` has neither."""
    converter_loss: float = Field(default=0.02, ge=0, le=0.2)
    """A physical converter's loss, as a share of its apparent power."""
    reconfigure: bool = True
    """Whether switches may move. If not, SOPs go on open ones."""
    vmin: float | None = Field(default=None, gt=0, lt=2)
    """Lowest voltage in per unit. If empty, each bus's own limit, else 0.95."""
    vmax: float | None = Field(default=None, gt=0, le=2)
    """Highest voltage in per unit. If empty, each bus's own limit, else 1.05."""
    max_switch_ops: NonNegativeInt | None = None
    """Openings plus closings allowed."""
    freeze_controls: bool = False
    """Whether taps, banks and generators stay as the feeder states them, and all load is constant power."""

    prove: bool = False
    """Whether `plan` also proves how far its plan can be from the least loss."""
    gap_percent: Positive = 0.1
    """The proof stops once the plan is shown to be this near."""

    algorithm: Algorithm = "default"
    """The search that `plan` uses."""
    seed: int = Field(default=0, ge=0, le=LARGEST_SEED)
    """The same seed gives the same plan."""
    population: int | None = Field(default=None, ge=6)
    """Candidates in each iteration. If empty, it follows the feeder's size."""
    iterations: PositiveInt | None = None
    """The most iterations. If empty, it follows the feeder's size."""
    threads: PositiveInt | None = None
    """Threads to search on. If empty, one for each core."""
    time_limit_s: Positive | None = None
    """Stop searching after this long, and give the best plan so far."""

    input: InputSettings = InputSettings()
    scope: ScopeSettings = ScopeSettings()
    sites: SiteSettings = SiteSettings()
    economics: EconomicsSettings = EconomicsSettings()
    pareto: ParetoSettings = ParetoSettings()
    switching: SwitchingSettings = SwitchingSettings()
    schedule: ScheduleSettings = ScheduleSettings()
    compare: CompareSettings = CompareSettings()
    outages: OutageSettings = OutageSettings()
    capacity: CapacitySettings = CapacitySettings()
    serve: ServeSettings = ServeSettings()

    @model_validator(mode="before")
    @classmethod
    def _offer_small_ratings_for_least_cost(cls, settings: Any) -> Any:
        wants_cost = isinstance(settings, dict) and settings.get("minimise") == "cost"
        return {"sop_mva": RATINGS_FOR_LEAST_COST_MVA} | settings if wants_cost else settings

    @model_validator(mode="after")
    def _check_voltage_band(self) -> Self:
        if self.vmin is not None and self.vmax is not None and self.vmin >= self.vmax:
            raise ValueError(f"vmin ({self.vmin:g}) must lie below vmax ({self.vmax:g})")
        return self

    @property
    def loss_share(self) -> float:
        """The converter loss that the SOP model applies."""
        return self.converter_loss if self.sop_model == "physical" else 0.0

    def for_least_cost(self) -> "Study":
        """The same study, as if it had asked for the least cost."""
        return Study.model_validate(self.model_dump(exclude_unset=True) | {"minimise": "cost"})

    def voltage_band_pu(self, bus: Bus) -> tuple[float, float]:
        """The lowest and highest voltage allowed at a bus."""
        if bus.internal:
            return 0.0, NO_LIMIT_PU
        return self.vmin or bus.vmin_pu or DEFAULT_VMIN_PU, self.vmax or bus.vmax_pu or DEFAULT_VMAX_PU
