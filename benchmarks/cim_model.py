"""Writes an invented CGMES 3.0 model of any size: `python -m benchmarks.cim_model FOLDER --buses 45`.

Each primary substation feeds four 20 kV cable feeders, whose far ends are joined by open ties.
"""

import argparse
import math
import random
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple, TextIO

CIM = "http://iec.ch/TC57/CIM100#"
PROFILES = {"EQ": "CoreEquipment", "SSH": "SteadyStateHypothesis", "GL": "GeographicalLocation"}
MOST_STATIONS = 12
# Uneven on purpose, so that the ties are not where the loss is least.
FEEDER_LOADS_MW = (5.2, 1.2, 4.0, 2.0)


class Link(NamedTuple):
    """The target of an association."""

    uri: str


Properties = dict[str, str | float | bool | Link]


def mrid(name: str) -> str:
    return str(uuid.uuid5(uuid.NAMESPACE_OID, name))


def to(name: str) -> Link:
    return Link(f"#_{mrid(name)}")


def _xml(kind: str, identity: str, properties: Properties, prefix: str = "cim") -> str:
    lines = [f"<{prefix}:{kind} {identity}>"]
    for name, value in properties.items():
        if isinstance(value, Link):
            lines.append(f'  <{prefix}:{name} rdf:resource="{value.uri}"/>')
        else:
            text = str(value).lower() if isinstance(value, bool) else value
            lines.append(f"  <{prefix}:{name}>{text}</{prefix}:{name}>")
    return "\n".join((*lines, f"</{prefix}:{kind}>\n"))


@contextmanager
def _profile_file(folder: Path, profile: str) -> Iterator[TextIO]:
    header: Properties = {
        "Model.created": "2026-01-01T00:00:00Z",
        "Model.scenarioTime": "2026-01-15T17:00:00Z",
        "Model.description": "An invented grid",
        "Model.version": 1,
        "Model.modelingAuthoritySet": "urn:hsop:example",
        "Model.profile": f"http://iec.ch/TC57/ns/CIM/{PROFILES[profile]}-EU/3.0",
    }
    if profile != "EQ":
        header["Model.DependentOn"] = Link(f"urn:uuid:{mrid('EQ')}")
    with (folder / f"grid_{profile}.xml").open("w", encoding="utf-8") as file:
        file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
        file.write(f'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:cim="{CIM}"')
        file.write(' xmlns:md="http://iec.ch/TC57/61970-552/ModelDescription/1#">\n')
        file.write(_xml("FullModel", f'rdf:about="urn:uuid:{mrid(profile)}"', header, "md"))
        yield file
        file.write("</rdf:RDF>\n")


class Writer:
    """Writes objects to the profiles, by names that stand for their mRIDs."""

    def __init__(self, files: dict[str, TextIO]) -> None:
        self.files = files

    def define(self, kind: str, name: str, fixed: Properties, state: Properties | None = None) -> None:
        named: Properties = {"IdentifiedObject.mRID": mrid(name), "IdentifiedObject.name": name}
        self.files["EQ"].write(_xml(kind, f'rdf:ID="_{mrid(name)}"', named | fixed))
        if state:
            self.files["SSH"].write(_xml(kind, f'rdf:about="#_{mrid(name)}"', state))

    def equipment(self, kind: str, name: str, nodes: list[str], fixed: Properties, state: Properties) -> None:
        self.define(kind, name, fixed, {"Equipment.inService": True} | state)
        for number, node in enumerate(nodes, start=1):
            terminal: Properties = {
                "ACDCTerminal.sequenceNumber": number,
                "Terminal.ConductingEquipment": to(name),
                "Terminal.ConnectivityNode": to(node),
            }
            self.define("Terminal", f"{name} T{number}", terminal, {"ACDCTerminal.connected": True})

    def substation(self, name: str, levels_kv: tuple[int, ...], east_km: float, north_km: float) -> None:
        self.define("Substation", name, {"Substation.Region": to("District")})
        for kv in levels_kv:
            level: Properties = {
                "VoltageLevel.Substation": to(name),
                "VoltageLevel.BaseVoltage": to(f"{kv} kV"),
            }
            self.define("VoltageLevel", f"{name} {kv} kV", level)
        place = f"{name} place"
        point: Properties = {
            "PositionPoint.Location": to(place),
            "PositionPoint.xPosition": round(10 + east_km / 70, 5),
            "PositionPoint.yPosition": round(51 + north_km / 111, 5),
        }
        location: Properties = {"Location.PowerSystemResources": to(name)}
        self.files["GL"].write(_xml("Location", f'rdf:ID="_{mrid(place)}"', location))
        self.files["GL"].write(_xml("PositionPoint", f'rdf:ID="_{mrid(place + " point")}"', point))

    def node(self, name: str, level: str) -> str:
        self.define("ConnectivityNode", name, {"ConnectivityNode.ConnectivityNodeContainer": to(level)})
        return name

    def switch(self, kind: str, name: str, nodes: list[str], level: str, is_open: bool = False) -> None:
        fixed: Properties = {"Equipment.EquipmentContainer": to(level), "Switch.normalOpen": is_open}
        self.equipment(kind, name, nodes, fixed, {"Switch.open": is_open})

    def cable(self, name: str, nodes: list[str], length_km: float) -> None:
        fixed: Properties = {
            "ConductingEquipment.BaseVoltage": to("20 kV"),
            "Conductor.length": round(length_km, 3),
            "ACLineSegment.r": round(0.206 * length_km, 5),
            "ACLineSegment.x": round(0.116 * length_km, 5),
            "ACLineSegment.bch": round(7.9e-5 * length_km, 9),
        }
        self.equipment("ACLineSegment", name, nodes, fixed, {})
        self.define(
            "OperationalLimitSet", f"{name} limits", {"OperationalLimitSet.Terminal": to(f"{name} T1")}
        )
        limit: Properties = {
            "OperationalLimit.OperationalLimitSet": to(f"{name} limits"),
            "OperationalLimit.OperationalLimitType": to("PATL"),
            "CurrentLimit.normalValue": 319,
        }
        self.define("CurrentLimit", f"{name} rating", limit, {"CurrentLimit.value": 319})


def _primary(writer: Writer, name: str, east_km: float, north_km: float) -> None:
    """A 110/20 kV substation."""
    writer.substation(name, (110, 20), east_km, north_km)
    high, low = (writer.node(f"{name} {kv} kV bus", f"{name} {kv} kV") for kv in (110, 20))
    infeed, transformer = f"{name} infeed", f"{name} transformer"
    control: Properties = {
        "RegulatingControl.Terminal": to(f"{infeed} T1"),
        "RegulatingControl.mode": Link(f"{CIM}RegulatingControlModeKind.voltage"),
    }
    target: Properties = {"RegulatingControl.enabled": True, "RegulatingControl.targetValue": 113.3}
    writer.define("RegulatingControl", f"{infeed} control", control, target)
    slack: Properties = {
        "RegulatingCondEq.controlEnabled": True,
        "ExternalNetworkInjection.referencePriority": 1,
        "ExternalNetworkInjection.p": 0,
        "ExternalNetworkInjection.q": 0,
    }
    bounds = {"governorSCD": 0, "minP": -100, "maxP": 100, "minQ": -100, "maxQ": 100}
    regulated: Properties = {
        "Equipment.EquipmentContainer": to(f"{name} 110 kV"),
        "RegulatingCondEq.RegulatingControl": to(f"{infeed} control"),
        **{f"ExternalNetworkInjection.{key}": value for key, value in bounds.items()},
    }
    writer.equipment("ExternalNetworkInjection", infeed, [high], regulated, slack)
    writer.equipment(
        "PowerTransformer", transformer, [high, low], {"Equipment.EquipmentContainer": to(name)}, {}
    )
    for number, kv, r_ohm, x_ohm, b_s in ((1, 110, 1.36, 58.1, -1.5e-6), (2, 20, 0, 0, 0)):
        values = {"ratedS": 25, "ratedU": kv, "r": r_ohm, "x": x_ohm, "g": -0.8 * b_s, "b": b_s}
        end: Properties = {
            "TransformerEnd.endNumber": number,
            "TransformerEnd.Terminal": to(f"{transformer} T{number}"),
            "PowerTransformerEnd.PowerTransformer": to(transformer),
            **{f"PowerTransformerEnd.{key}": value for key, value in values.items()},
        }
        writer.define("PowerTransformerEnd", f"{transformer} end {number}", end)


def _feeder(
    writer: Writer, primary: str, number: int, stations: int, origin_km: complex, chance: random.Random
) -> str:
    """A chain of stations, each behind a switch and a cable. Gives the last station's name."""
    name, level, node = f"{primary} {'ABCD'[number]}", f"{primary} 20 kV", f"{primary} 20 kV bus"
    for place in range(1, stations + 1):
        station = f"{name}{place}"
        at_km = origin_km + complex((number - 1.5) * 3 * math.sqrt(place / stations), 8 * place / stations)
        bay = writer.node(f"{station} cable head", level)
        writer.switch("Breaker" if place == 1 else "LoadBreakSwitch", f"{station} switch", [node, bay], level)
        writer.substation(station, (20,), at_km.real, at_km.imag)
        level = f"{station} 20 kV"
        node = writer.node(f"{station} bus", level)
        writer.cable(f"{station} cable", [bay, node], chance.uniform(6, 11) / stations)
        p_mw = round(chance.uniform(0.6, 1.4) * FEEDER_LOADS_MW[number] / stations, 4)
        power: Properties = {"EnergyConsumer.p": p_mw, "EnergyConsumer.q": round(p_mw / 3, 4)}
        writer.equipment(
            "EnergyConsumer", f"{station} load", [node], {"Equipment.EquipmentContainer": to(level)}, power
        )
    return f"{name}{stations}"


def write_model(folder: Path, buses: int, seed: int = 0) -> None:
    """Write the EQ, SSH and GL files of a grid of about so many buses."""
    feeders = len(FEEDER_LOADS_MW)
    stations = max(1, min(MOST_STATIONS, (buses - 1 - feeders) // (2 * feeders)))
    primaries = max(1, round(buses / (2 * feeders * stations + 1 + feeders)))
    chance = random.Random(seed)
    folder.mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        writer = Writer(
            {profile: stack.enter_context(_profile_file(folder, profile)) for profile in PROFILES}
        )
        for kv in (110, 20):
            writer.define("BaseVoltage", f"{kv} kV", {"BaseVoltage.nominalVoltage": kv})
        writer.define("GeographicalRegion", "Country", {})
        writer.define("SubGeographicalRegion", "District", {"SubGeographicalRegion.Region": to("Country")})
        writer.define("OperationalLimitType", "PATL", {"OperationalLimitType.isInfiniteDuration": True})
        for count in range(primaries):
            primary, origin_km = f"P{count + 1}", 12 * complex(count % 32, count // 32)
            _primary(writer, primary, origin_km.real, origin_km.imag)
            ends = [
                _feeder(writer, primary, number, stations, origin_km, chance) for number in range(feeders)
            ]
            for near, far in pairwise(ends):
                head = writer.node(f"{near} tie head", f"{near} 20 kV")
                writer.switch("LoadBreakSwitch", f"{near} tie", [f"{near} bus", head], f"{near} 20 kV", True)
                writer.cable(f"{near} tie cable", [head, f"{far} bus"], chance.uniform(1, 2))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--buses", type=int, default=45)
    arguments = parser.parse_args()
    write_model(arguments.folder, arguments.buses)
