"""A balanced three-phase grid, whatever format it came in.

Branches, transformers and switches share one set of ids; every other table has its own.
"""

from typing import Annotated, Literal

from pydantic import Field

from schemas.base import Id, Model, NonNegative, Positive

SwitchKind = Literal[
    "breaker", "recloser", "load_break", "sectionaliser", "switch", "disconnector", "fuse", "jumper"
]
LOAD_BREAKING_KINDS: frozenset[SwitchKind] = frozenset(
    {"breaker", "recloser", "load_break", "sectionaliser", "switch"}
)
Phases = Annotated[int, Field(ge=1, le=3)]


class Element(Model):
    """A piece of equipment."""

    id: Id
    """The operator's own id."""
    name: str | None = None
    """The operator's own name."""
    in_service: bool = True
    """Equipment out of service is ignored, with all that stands on it or ends at it."""


class Bus(Element):
    """A point where equipment meets."""

    vn_kv: Positive
    """Nominal voltage between phases."""
    vmin_pu: Positive | None = None
    """Lowest voltage allowed."""
    vmax_pu: Positive | None = None
    """Highest voltage allowed."""
    area: str | None = None
    """A name by which a study can choose part of the grid."""
    x: float | None = None
    """Easting or longitude, for drawing."""
    y: float | None = None
    """Northing or latitude, for drawing."""


class Source(Element):
    """The grid above, which holds one bus at a fixed voltage."""

    bus: Id
    """The bus that it holds."""
    vm_pu: Positive = 1.0
    """Voltage magnitude."""
    va_degree: float = 0.0
    """Voltage angle."""


class Injection(Element):
    """Constant power at a bus."""

    bus: Id
    """The bus that it stands on."""
    p_kw: float = 0.0
    """Active power, all phases together."""
    q_kvar: float = 0.0
    """Reactive power, all phases together."""
    profile: str | None = None
    """The profile that scales its power over time."""
    q_profile: str | None = None
    """The profile that scales its reactive power, where that differs."""


class Load(Injection):
    """Positive power is taken from the grid."""


class Generator(Injection):
    """Positive power is fed into the grid."""


class Shunt(Element):
    """A constant admittance, such as a capacitor bank."""

    bus: Id
    """The bus that it stands on."""
    p_kw: float = 0.0
    """Active power taken at the bus's nominal voltage. It counts as load, not as loss."""
    q_kvar: float = 0.0
    """Reactive power taken at the bus's nominal voltage; negative for a capacitor."""


class Branch(Element):
    """A line or cable between buses of one nominal voltage, as a pi section.

    It is its own switch unless `switchable` says no. When not `closed` it is parted at both ends.
    """

    from_bus: Id
    """One end."""
    to_bus: Id
    """The other end."""
    r_ohm: NonNegative
    """Series resistance."""
    x_ohm: float
    """Series reactance."""
    b_us: float = 0.0
    """Charging susceptance of the whole length, in microsiemens."""
    g_us: NonNegative = 0.0
    """Leakage conductance of the whole length, in microsiemens."""
    max_i_a: Positive | None = None
    """Highest current allowed at either end."""
    closed: bool = True
    """Whether it conducts."""
    switchable: bool = True
    """Whether a plan may open or close it."""
    remote: bool = False
    """Whether the control room can operate it."""
    phases: Phases = 3
    """How many phases it carries."""


class Transformer(Element):
    """Two windings, as a T section with the taps frozen. Three windings are three of these in a star.

    With no load, the `to` side stands at `vn_to_kv * to_tap_ratio` when the `from` side stands at
    `vn_from_kv * from_tap_ratio`. Impedances are relative to `sn_mva` and the tapped `to` voltage.
    """

    from_bus: Id
    """The high-voltage side, as a rule."""
    to_bus: Id
    """The low-voltage side, as a rule."""
    sn_mva: Positive
    """Rated power."""
    vn_from_kv: Positive
    """Rated voltage of the `from` winding."""
    vn_to_kv: Positive
    """Rated voltage of the `to` winding."""
    r_percent: float
    """Short-circuit resistance. Only a leg of a star may be negative."""
    x_percent: float
    """Short-circuit reactance."""
    iron_loss_kw: NonNegative = 0.0
    """No-load loss at the tapped rated voltage."""
    magnetising_kvar: NonNegative = 0.0
    """No-load reactive power at the tapped rated voltage."""
    from_tap_ratio: Positive = 1.0
    """Tapped over rated voltage of the `from` winding."""
    to_tap_ratio: Positive = 1.0
    """Tapped over rated voltage of the `to` winding."""
    shift_degree: float = 0.0
    """How far the `to` side lags the `from` side."""
    max_loading_percent: Positive | None = 100.0
    """Highest current allowed in either winding, relative to its rated current. Empty for no limit."""
    phases: Phases = 3
    """How many phases it carries."""


class Switch(Element):
    """A switch with no impedance: between two buses, or between a bus and a branch or transformer."""

    bus: Id
    """The bus on its `from` side."""
    to_bus: Id | None = None
    """The bus on its `to` side. Give this or `element`."""
    element: Id | None = None
    """The branch or transformer on its `to` side, which must end at `bus`."""
    closed: bool = True
    """Whether it conducts."""
    kind: SwitchKind = "switch"
    """Its class. Disconnectors, fuses and jumpers do not break load."""
    switchable: bool | None = None
    """Whether a plan may open or close it. If empty, it may when its kind breaks load."""
    remote: bool = False
    """Whether the control room can operate it."""
    max_i_a: Positive | None = None
    """Highest current allowed."""
    phases: Phases = 3
    """How many phases it carries."""

    @property
    def operable(self) -> bool:
        """Whether a plan may move it, unless the study says otherwise."""
        return self.kind in LOAD_BREAKING_KINDS if self.switchable is None else self.switchable


class Feeder(Model):
    """A grid as it stands."""

    name: str
    """What results call it."""
    approximate: bool = False
    """Whether it is the balanced equivalent of an unbalanced model."""
    buses: tuple[Bus, ...]
    sources: tuple[Source, ...]
    branches: tuple[Branch, ...] = ()
    transformers: tuple[Transformer, ...] = ()
    switches: tuple[Switch, ...] = ()
    loads: tuple[Load, ...] = ()
    generators: tuple[Generator, ...] = ()
    shunts: tuple[Shunt, ...] = ()

    @property
    def open_ids(self) -> tuple[str, ...]:
        """The branches and switches in service that stand open."""
        parts: tuple[Branch | Switch, ...] = (*self.branches, *self.switches)
        return tuple(part.id for part in parts if part.in_service and not part.closed)


TABLES: dict[str, type[Element]] = {
    "buses": Bus,
    "sources": Source,
    "branches": Branch,
    "transformers": Transformer,
    "switches": Switch,
    "loads": Load,
    "generators": Generator,
    "shunts": Shunt,
}
