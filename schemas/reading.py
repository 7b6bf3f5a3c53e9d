"""How input is read, and what reading gives."""

from dataclasses import dataclass, field

from pydantic import Field

from schemas.base import Id, Model, Positive
from schemas.feeder import Feeder
from schemas.findings import Finding


class NamedSource(Model):
    """A source that the input lacks."""

    bus: Id
    """The id or the unique name of a bus, or of a busbar section or topological node in CIM."""
    vm_pu: Positive = 1.0
    """Voltage magnitude."""


class InputSettings(Model):
    """The `[input]` section of a study."""

    sources: tuple[NamedSource, ...] = ()
    """Sources to add to those in the input."""
    tables: dict[str, str] = Field(default_factory=dict)
    """hsop's table names, and the operator's own files or sheets."""
    columns: dict[str, dict[str, str]] = Field(default_factory=dict)
    """For each table, hsop's column names and the operator's own."""
    units: dict[str, dict[str, str]] = Field(default_factory=dict)
    """For each table, hsop's column names and the units that the operator's values are in."""
    encoding: str | None = None
    """The code page of text files that do not say."""
    decimal: str | None = Field(default=None, pattern=r"^[.,]$")
    """The decimal mark, where a file leaves it in doubt."""
    time_zone: str | None = None
    """The IANA zone of times that carry no offset. It also sets where a day begins."""
    day_first: bool | None = None
    """Whether 01/02/2026 is in February, where a file leaves it in doubt."""


@dataclass(frozen=True)
class Reading:
    """A validated feeder, with what its reader had to say."""

    feeder: Feeder
    findings: tuple[Finding, ...] = ()
    format: str = ""
    """csv, xlsx, cim, pandapower or matpower."""
    attachments: dict[str, bytes] = field(default_factory=dict)
    """What an export needs of the original files, by plain file name. It is stored with the run."""
    stated_vm_pu: dict[str, float] = field(default_factory=dict)
    """By bus, the voltage of the solved state that the input carries. Empty if it carries none."""
