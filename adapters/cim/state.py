"""The state of each piece of equipment: from SSH, else from SV, else the normal value in EQ."""

from collections import Counter
from typing import Literal, NamedTuple

from adapters.cim.classes import SWITCHES
from adapters.cim.model import Model
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.solution import Solution

Profile = Literal["SSH", "SV", "EQ"]

_NO_SWITCH_STATE = Remark(
    "warning",
    "cim_no_switch_state",
    "These switches have no state in any profile, and are taken as closed",
    "Add the SSH file.",
)
_POLES_DIFFER = Remark(
    "warning", "cim_poles_differ", "These switches are open in some phases only, and are taken as closed"
)
_SOLVED_POSITION = Remark(
    "info",
    "cim_solved_position",
    "These regulate, so they stand where SV has them, and not at their starting position in SSH",
)
_WORDING: dict[Profile, str] = {"SSH": "SSH", "SV": "SV", "EQ": "the normal values in EQ"}


class Setting(NamedTuple):
    """A value that an SSH file for this set has to state, and that none does yet."""

    record: Record
    name: str
    value: float | bool


class Setpoint(NamedTuple):
    """An SSH property that a control moves. It is `offset + scale * x`, for the plan's position or kvar."""

    record: Record
    name: str
    offset: float
    scale: float


class State:
    """Looks values up in order, and remembers which profile gave them."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.solution = Solution(model)
        self.settings: list[Setting] = []
        self.setpoints: dict[tuple[str, str], list[Setpoint]] = {}
        """By the kind and the element of a plan's ControlState."""
        self.unsupplied: set[Record] = set()
        """Equipment in dead parts. SvStatus marks it out because it had no supply, and so says nothing."""
        self._profiles: dict[str, Counter[Profile]] = {}
        self._open: dict[Record, bool] = {}

    def in_service(self, equipment: Record) -> bool:
        if equipment.flag("networkAnalysisEnabled") is False:
            return False
        if (stated := equipment.flag("inService")) is not None:
            return stated
        if (solved := self.solved_service(equipment)) is not None:
            return solved
        return equipment.flag("normallyInService") is not False

    def solved_service(self, equipment: Record) -> bool | None:
        """What SvStatus says, where it counts. For a switch it would take an open tie out of service."""
        phases = self.solution.flags("SvStatus", "ConductingEquipment", equipment, "inService")
        if not phases or equipment.kind in SWITCHES:
            return None
        if True in phases:
            return True
        return None if equipment in self.unsupplied or self.model.solution_is_stale else False

    def control(self, equipment: Record) -> Record | None:
        """The control of a machine, shunt or tap changer, if that is switched on."""
        follow = self.model.follow
        control = follow(equipment, "RegulatingControl") or follow(equipment, "TapChangerControl")
        is_on = control and False not in (equipment.flag("controlEnabled"), control.flag("enabled"))
        return control if is_on else None

    def voltage_control(self, equipment: Record) -> Record | None:
        control = self.control(equipment)
        return control if control and control.choice("mode") in ("voltage", "") else None

    def regulates(self, equipment: Record) -> bool:
        """Whether its control is on, or it says that it regulates and the set lacks the control."""
        has_control = any(
            self.model.follow(equipment, name) for name in ("RegulatingControl", "TapChangerControl")
        )
        return bool(self.control(equipment) if has_control else equipment.flag("controlEnabled"))

    def is_open(self, switch: Record) -> bool:
        if switch not in self._open:
            self._open[switch] = self._is_open(switch)
        return self._open[switch]

    def _is_open(self, switch: Record) -> bool:
        poles = self.model.referring("SwitchPhase", "Switch", switch)
        stated = self._whole(switch, "open", {not c for p in poles if (c := p.flag("closed")) is not None})
        solved_poles = self.solution.flags("SvSwitch", "Switch", switch, "open") if stated is None else set()
        solved = self._whole(switch, "open", solved_poles)
        normal_poles = {pole.flag("normalOpen") for pole in poles if stated is None}
        normal = self._whole(switch, "normalOpen", {flag for flag in normal_poles if flag is not None})
        value = self._first("Switch states", stated, solved, normal)
        if value is None:
            self.model.remarks.note(_NO_SWITCH_STATE, switch)
        return bool(value)

    def _whole(self, switch: Record, name: str, poles_open: set[bool]) -> bool | None:
        """A switch's own flag, else that of its poles."""
        own = switch.flag(name)
        if len(poles_open) > 1 and not own:
            self.model.remarks.note(_POLES_DIFFER, switch)
        return all(poles_open) if own is None and poles_open else own

    def tap_step(self, changer: Record) -> float:
        values = self.solution.tap_step(changer), changer.first_number("normalStep", "neutralStep")
        return self._position("Tap positions", changer, changer, "TapChanger.step", *values)

    def sections(self, part: Record, shunt: Record, name: str) -> float:
        """`part` is the shunt or one of its phases, and `name` its SSH property."""
        values = self.solution.sections(part), part.number("normalSections")
        return self._position("Shunt sections", part, shunt, name, *values)

    def _position(
        self, subject: str, part: Record, whole: Record, name: str, solved: float | None, normal: float | None
    ) -> float:
        """Where a control is on, SSH has only the position from which the solver started."""
        own_name = name.rpartition(".")[2]
        stated = part.number(own_name)
        moved = None not in (stated, solved) and stated != solved and not self.model.solution_is_stale
        if moved and self.regulates(whole):
            self.model.remarks.note(_SOLVED_POSITION, whole)
            stated = None
        position = self._first(subject, stated, solved, normal)
        return self.keep(part, name, part.required(own_name) if position is None else position.real)

    def stated_power(self, equipment: Record, names: tuple[str, str]) -> complex | None:
        """The power in its two SSH properties `names`, or where those are zero the sum over its phases."""
        total = _pair(equipment, *(name.rpartition(".")[2] for name in names))
        parent = "PowerElectronicsConnection" if equipment.kind[:5] == "Power" else "EnergyConsumer"
        phases = () if total else self.model.referring(f"{parent}Phase", parent, equipment)
        powers = [power for phase in phases if (power := _pair(phase, "p", "q")) is not None]
        return sum(powers) if powers else total

    def power(self, equipment: Record, terminal: Record, stated: complex | None) -> complex | None:
        """The power that equipment takes, in the model's units."""
        p, q = (self.solution.flow(terminal, name) if stated is None else None for name in "pq")
        solved = None if p is None and q is None else complex(p or 0.0, q or 0.0)
        return self._first("Loads and generation", stated, solved, self._normal_power(equipment))

    def report(self) -> None:
        if self.model.solution_is_stale and any(
            self.model.all("SvVoltage", "SvStatus", "SvTapStep", "SvPowerFlow")
        ):
            cause = "SV describes an earlier state than SSH does, so hsop's solution is not compared with it."
            self.model.remarks.say("info", "cim_stale_solution", cause, "Run a power flow to renew it.")
        sentences = []
        for subject, counts in self._profiles.items():
            parts = [f"{_WORDING[profile]} ({count})" for profile, count in counts.most_common()]
            sentences.append(f"{subject} come from {' and '.join(parts)}.")
        if sentences:
            mixed = any(len(counts) > 1 for counts in self._profiles.values())
            self.model.remarks.say("warning" if mixed else "info", "cim_state", " ".join(sentences))

    def _first(
        self, subject: str, ssh: complex | None, sv: complex | None, eq: complex | None
    ) -> complex | None:
        for profile, value in zip(_WORDING, (ssh, sv, eq), strict=True):
            if value is not None:
                self._profiles.setdefault(subject, Counter())[profile] += 1
                return value
        return None

    def keep(self, record: Record, name: str, value: float) -> float:
        """Have the exported SSH file state this value, unless the set's own does."""
        if not (record.in_ssh and record.values.get(name.rpartition(".")[2]) == value):
            self.settings.append(Setting(record, name, value))
        return value

    def _normal_power(self, equipment: Record) -> complex | None:
        unit = self.model.follow(equipment, "GeneratingUnit")
        if unit and (initial := unit.number("initialP")) is not None:
            return complex(-initial)
        phases = self.model.referring("EnergyConsumerPhase", "EnergyConsumer", equipment)
        by_phase = sum(phase.complex("pfixed", "qfixed") for phase in phases)
        return by_phase or _pair(equipment, "pfixed", "qfixed")


def _pair(record: Record, real: str, imaginary: str) -> complex | None:
    return record.complex(real, imaginary) if real in record.values or imaginary in record.values else None
