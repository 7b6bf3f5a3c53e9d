"""A balanced three-phase grid, whatever format it came in.

Branches, transformers and switches share one set of ids; every other table has its own.
"""

from typing import Annotated, Literal

from pydantic import Field, NonNegativeInt

from schemas.base import Id, Model, NonNegative, Positive

SwitchKind = Literal[
    "breaker", "recloser", "load_break", "sectionaliser", "switch", "disconnector", "fuse", "jumper"
]
LOAD_BREAKING_KINDS: frozenset[SwitchKind] = frozenset(
    {"breaker", "recloser", "load_break", "sectionaliser", "switch"}
)
Phases = Annotated[int, Field(ge=1, le=3)]
PowerFactor = Annotated[float, Field(ge=-1, le=1)]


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
    internal: bool = False
    """Whether it lies inside equipment, as a star point does. It then has no voltage limits."""
    earthed: bool = False
    """Whether an earth is applied. It stays dead, with all that closed switches join to it."""
    tagged_out: bool = False
    """Whether it is held for work. It is not switched, and if it is dead it stays dead."""


class Source(Element):
    """The grid above, which holds one bus at a fixed voltage."""

    bus: Id
    """The bus that it holds."""
    vm_pu: Positive = 1.0
    """Voltage magnitude."""
    va_degree: float = 0.0
    """Voltage angle."""
    short_circuit_mva: Positive | None = None
    """Highest initial short-circuit power of the grid above, for fault levels."""
    short_circuit_rx: NonNegative = 0.1
    """Resistance over reactance of the grid above, in that short circuit."""


class Injection(Element):
    """Power at a bus, stated at nominal voltage. What is not constant impedance or current is constant."""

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
    const_z_p_percent: float = 0.0
    """The share of its active power that follows the square of the voltage."""
    const_i_p_percent: float = 0.0
    """The share of its active power that follows the voltage."""
    const_z_q_percent: float = 0.0
    """The share of its reactive power that follows the square of the voltage."""
    const_i_q_percent: float = 0.0
    """The share of its reactive power that follows the voltage."""


class Load(Injection):
    """Positive power is taken from the grid."""

    customers: NonNegativeInt | None = None
    """How many customers it stands for."""


class Generator(Injection):
    """Positive power is fed into the grid.

    It may hold a voltage, follow Q(U) or follow cos φ(P). That then sets its reactive power in place of
    `q_kvar`, which holds while controls are frozen. Curves are straight between points, and flat beyond.
    """

    target_vm_pu: Positive | None = None
    """The voltage that it holds at its bus, as far as its reactive limits allow."""
    min_q_kvar: float | None = None
    """Least reactive power that its control may set. Empty for no limit."""
    max_q_kvar: float | None = None
    """Most reactive power that its control may set. Empty for no limit."""
    curve_vm_pu: tuple[Positive, ...] = ()
    """The voltages of a Q(U) characteristic, in rising order."""
    curve_q_kvar: tuple[float, ...] = ()
    """The reactive power at each of those voltages."""
    controlled_bus: Id | None = None
    """The bus whose voltage Q(U) follows. If empty, its own."""
    curve_p_kw: tuple[float, ...] = ()
    """The active powers of a cos φ(P) characteristic, in rising order."""
    curve_cos_phi: tuple[PowerFactor, ...] = ()
    """The power factor at each of those powers; negative where it absorbs reactive power."""


class Regulated(Element):
    """Equipment that may move in steps to hold a voltage. Its other fields describe it at `position`."""

    target_vm_pu: Positive | None = None
    """The voltage that it holds. If empty, it stays at its position."""
    dead_band_pu: NonNegative = 0.0
    """Whole width of the band about the target within which it does not move."""
    controlled_bus: Id | None = None
    """The bus whose voltage it holds. If empty, a shunt's own bus or a transformer's `to` bus."""
    position: float = 0.0
    """The tap position, or the number of sections in service, as the grid stands."""
    min_position: float = 0.0
    """Lowest position."""
    max_position: float = 0.0
    """Highest position."""


class Shunt(Regulated):
    """An admittance, such as a capacitor bank."""

    bus: Id
    """The bus that it stands on."""
    p_kw: float = 0.0
    """Active power taken at the bus's nominal voltage. It counts as load, not as loss."""
    q_kvar: float = 0.0
    """Reactive power taken at the bus's nominal voltage; negative for a capacitor."""
    step_kw: float = 0.0
    """What one more section adds to `p_kw`."""
    step_kvar: float = 0.0
    """What one more section adds to `q_kvar`."""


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
    length_km: Positive | None = None
    """Its length, for failure rates and the price of reinforcement."""
    overhead: bool | None = None
    """Whether it is an overhead line and no cable, for failure rates."""
    failures_per_year: NonNegative | None = None
    """How often it fails for good."""
    repair_h: Positive | None = None
    """How long it takes to repair or replace."""
    earthed: bool = False
    """Whether an earth is applied. It stays dead, with all that closed switches join to it."""
    tagged_out: bool = False
    """Whether it is held for work. It is not switched, and if it is dead it stays dead."""


class Transformer(Regulated):
    """Two windings, as a T section. Three windings are three of these in a star.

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
    tap_side: Literal["from", "to"] = "from"
    """The winding that has the tap changer."""
    tap_step_percent: float = 0.0
    """What one position more adds to that winding's tap ratio, in percent of its rated voltage."""
    tap_continuous: bool = False
    """Whether the tap changer may stand between whole positions, and so holds its target exactly."""
    failures_per_year: NonNegative | None = None
    """How often it fails for good."""
    repair_h: Positive | None = None
    """How long it takes to repair or replace."""
    earthed: bool = False
    """Whether an earth is applied. It stays dead, with all that closed switches join to it."""
    tagged_out: bool = False
    """Whether it is held for work. It is not switched, and if it is dead it stays dead."""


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
    short_circuit_ka: Positive | None = None
    """Highest three-phase fault current that it is rated for."""
    switching_h: NonNegative | None = None
    """How long it takes to operate it after a fault."""
    tagged_out: bool = False
    """Whether it is held for work, so that no study may operate it."""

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
