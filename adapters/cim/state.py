"""The state of each piece of equipment: from SSH, else from SV, else the normal value in EQ."""

from collections import Counter
from typing import Literal, NamedTuple

from adapters.cim.model import Model
from adapters.cim.record import Record
from adapters.cim.remarks import Remark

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


class Setting(NamedTuple):
    """A value that an SSH file for this set has to state, and that none does yet."""

    record: Record
    name: str
    value: float | bool


class State:
    """Looks values up in order, and remembers which profile gave them."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.settings: list[Setting] = []
        self._profiles: dict[str, Counter[Profile]] = {}

    def in_service(self, equipment: Record) -> bool:
        # SvStatus also marks what merely had no supply, so it would retire open ties.
        solved = None if _is_switch(equipment) else self._solved("SvStatus", "ConductingEquipment", equipment)
        flags = (
            equipment.flag("inService"),
            solved and solved.flag("inService"),
            equipment.flag("normallyInService"),
        )
        return next((bool(flag) for flag in flags if flag is not None), True)

    def is_open(self, switch: Record) -> bool:
        solved = self._solved("SvSwitch", "Switch", switch)
        poles = self.model.referring("SwitchPhase", "Switch", switch)
        stated = self._whole(switch, "open", {not c for p in poles if (c := p.flag("closed")) is not None})
        normal_poles = {pole.flag("normalOpen") for pole in poles if stated is None}
        normal = self._whole(switch, "normalOpen", {flag for flag in normal_poles if flag is not None})
        value = self._first("Switch states", stated, solved.flag("open") if solved else None, normal)
        if value is None:
            self.model.remarks.note(_NO_SWITCH_STATE, switch)
        return bool(value)

    def _whole(self, switch: Record, name: str, poles_open: set[bool]) -> bool | None:
        """A switch's own flag, else that of its poles."""
        own = switch.flag(name)
        if len(poles_open) > 1 and not own:
            self.model.remarks.note(_POLES_DIFFER, switch)
        return all(poles_open) if own is None and poles_open else own

    def solved_q(self, terminal: Record) -> float | None:
        solved = self._solved("SvPowerFlow", "Terminal", terminal)
        return solved.number("q") if solved else None

    def tap_step(self, changer: Record) -> float:
        solved = self._solved("SvTapStep", "TapChanger", changer)
        position = _either(solved, "position", "continuousPosition")
        normal = _either(changer, "normalStep", "neutralStep")
        step = self._first("Tap positions", changer.number("step"), position, normal)
        return self._keep(changer, "TapChanger.step", changer.required("step") if step is None else step.real)

    def sections(self, shunt: Record) -> float:
        solved = self._solved("SvShuntCompensatorSections", "ShuntCompensator", shunt)
        count = self._first(
            "Shunt sections",
            shunt.number("sections"),
            _either(solved, "sections", "continuousSections"),
            shunt.number("normalSections"),
        )
        count = shunt.required("sections") if count is None else count
        owner = "ShuntCompensatorPhase" if shunt.kind.endswith("Phase") else "ShuntCompensator"
        return self._keep(shunt, f"{owner}.sections", count.real)

    def power(self, equipment: Record, terminal: Record, names: tuple[str, str]) -> complex | None:
        """The power that equipment takes, in the model's units. `names` are its two SSH properties."""
        p_name, q_name = (name.rpartition(".")[2] for name in names)
        solved = self._solved("SvPowerFlow", "Terminal", terminal)
        power = self._first(
            "Loads and generation",
            _pair(equipment, p_name, q_name) or self._phase_power(equipment, p_name, q_name),
            _pair(solved, "p", "q"),
            self._normal_power(equipment),
        )
        if power is not None:
            for name, value in zip(names, (power.real, power.imag), strict=True):
                if name:
                    self._keep(equipment, name, value)
        return power

    def report(self) -> None:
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

    def _keep(self, record: Record, name: str, value: float) -> float:
        if not (record.in_ssh and name.rpartition(".")[2] in record.values):
            self.settings.append(Setting(record, name, value))
        return value

    def _solved(self, kind: str, name: str, target: Record) -> Record | None:
        return next(iter(self.model.referring(kind, name, target)), None)

    def _phase_power(self, equipment: Record, p_name: str, q_name: str) -> complex | None:
        """The sum over its phases, for equipment that states no total, or one of zero."""
        parent = "PowerElectronicsConnection" if equipment.kind[:5] == "Power" else "EnergyConsumer"
        phases = self.model.referring(f"{parent}Phase", parent, equipment)
        powers = [power for phase in phases if (power := _pair(phase, "p", "q")) is not None]
        return sum(powers) if powers else _pair(equipment, p_name, q_name)

    def _normal_power(self, equipment: Record) -> complex | None:
        unit = self.model.follow(equipment, "GeneratingUnit")
        if unit and (initial := unit.number("initialP")) is not None:
            return complex(-initial)
        phases = self.model.referring("EnergyConsumerPhase", "EnergyConsumer", equipment)
        by_phase = sum(phase.complex("pfixed", "qfixed") for phase in phases)
        return by_phase or _pair(equipment, "pfixed", "qfixed")


_WORDING: dict[Profile, str] = {"SSH": "SSH", "SV": "SV", "EQ": "the normal values in EQ"}


def _is_switch(equipment: Record) -> bool:
    return "normalOpen" in equipment.values or "open" in equipment.values


def _either(record: Record | None, name: str, other: str) -> float | None:
    return record.number(name if name in record.values else other) if record else None


def _pair(record: Record | None, real: str, imaginary: str) -> complex | None:
    stated = record is not None and (real in record.values or imaginary in record.values)
    return record.complex(real, imaginary) if record and stated else None
