"""What the engine finds, and the record that is kept of it."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from schemas.alternatives import Alternative
from schemas.base import Model
from schemas.capacity import Capacity, Headroom
from schemas.comparison import Progress, Standing, Trial
from schemas.feeder import Feeder
from schemas.findings import Finding
from schemas.outages import Outages
from schemas.plan import Plan
from schemas.proof import Proof
from schemas.schedule import Schedule
from schemas.study import Study

FORMAT_VERSION = 2


class Outcome(Model):
    """The engine's answer to one study of one feeder.

    A new field that holds models gets tables in the store by itself, as `schemas.nesting` describes.
    """

    given: Plan | None = None
    """The grid as it stands. Empty if that has no solution."""
    plans: tuple[Plan, ...] = ()
    """One plan or a Pareto set; exactly one is recommended. A schedule has none."""
    alternatives: tuple[Alternative, ...] = ()
    """Plans that were not recommended: a cheaper one, a reinforcement, and those that other prices favour."""
    load_room: tuple[Headroom, ...] = ()
    """How far all load can grow as the grid stands, and with the recommended plan if that changes it."""
    schedule: Schedule | None = None
    proof: Proof | None = None
    """How far the recommended plan can be from the least loss."""
    outages: Outages | None = None
    """The reliability that follows from a fault on each branch and transformer."""
    capacity: Capacity | None = None
    """The room for growth."""
    trials: tuple[Trial, ...] = ()
    """Each algorithm of a comparison on each seed."""
    standings: tuple[Standing, ...] = ()
    """Each algorithm of a comparison over all seeds. Losses are those of its feasible trials."""
    convergence: tuple[Progress, ...] = ()
    """The best plan of each search after each iteration."""
    findings: tuple[Finding, ...] = ()
    evaluations: int = 0
    """Candidates solved."""
    search_seconds: float = 0.0
    """Time spent searching."""
    stopped_early: bool = False
    """Whether the time limit or an interrupt cut the search short."""

    @property
    def recommended(self) -> Plan | None:
        """The plan that is the run's answer."""
        return next((plan for plan in self.plans if plan.recommended), None)

    @property
    def feasible(self) -> bool:
        """Whether the answer keeps every limit. A fault that leaves load unserved is an answer too."""
        if self.outages is not None:
            return True
        answer = self.capacity or self.schedule or self.recommended
        return answer is not None and answer.feasible

    @property
    def switching(self) -> Outages | Schedule | Plan | None:
        """The part of the answer that has steps."""
        return self.outages or self.schedule or self.recommended

    @property
    def safe(self) -> bool:
        """Whether every step toward the answer keeps the short-time limits."""
        return self.capacity is not None if self.switching is None else self.switching.safe


class Run(Model):
    """All that is needed to repeat, report and export a run without the original files."""

    run_id: str
    """Unique, and sorts by time."""
    created_at: datetime
    """When the run began."""
    status: Literal["done", "infeasible", "failed"]
    """Whether it found a plan within the limits, only a nearest one, or none."""
    study: Study
    feeder_name: str
    """What results call the feeder."""
    feeder_path: str
    """Where it was read from, or its bundled name."""
    input_format: str = ""
    """csv, xlsx, cim, pandapower or matpower."""
    input_hash: str = ""
    """SHA-256 of the input's content, profiles included."""
    versions: dict[str, str] = Field(default_factory=dict)
    """hsop's version, and those of the packages that results depend on."""
    feeder: Feeder | None = None
    """The validated feeder, if it could be read."""
    outcome: Outcome = Outcome()
    """Its findings include the reader's, and a failed run's errors."""
    attachments: dict[str, bytes] = Field(default_factory=dict, repr=False)
    """Files kept beside the tables, by plain file name: what an export needs, and the profiles."""
