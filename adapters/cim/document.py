"""One RDF/XML file as a header and a list of records."""

import math
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from lxml import etree

from adapters.cim.record import Record, Text, key_of
from schemas.findings import InputError

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
ROOT, ID, ABOUT, RESOURCE = (f"{{{RDF}}}{name}" for name in ("RDF", "ID", "about", "resource"))
Element = etree._Element

_CHUNK_BYTES = 2**16
_LAST_EXACT_LINE = 65535
_LARGEST = 1e30
_STANDARD = re.compile(r"iec\.ch/TC57|ucaiug|entsoe\.eu|cim4\.eu|CIM-schema-cim", re.IGNORECASE)
_SSH_PROFILE = re.compile(r"SteadyState|\bSSH\b", re.IGNORECASE)
_BOOLEANS = {"true": True, "false": False, "yes": True, "no": False}
_UNUSED = frozenset({"description", "aliasName", "shortName", "energyIdentCodeEic", "TopologicalNodes"})
_STATE = frozenset({"open", "connected", "p", "step", "sections", "inService"})
_STRUCTURE = frozenset({"ConductingEquipment", "TopologicalNode", "EquipmentContainer", "r", "normalOpen"})
# An association may be written from either end. These are turned round, to the end that is read.
_INVERSES = {
    "ConductingEquipment.Terminals": "ConductingEquipment",
    "ConnectivityNode.Terminals": "ConnectivityNode",
    "TopologicalNode.Terminal": "TopologicalNode",
    "TopologicalNode.ConnectivityNodes": "TopologicalNode",
    "PowerTransformer.PowerTransformerEnd": "PowerTransformer",
    "PowerTransformer.TransformerTanks": "PowerTransformer",
    "TransformerTank.TransformerTankEnds": "TransformerTank",
    "TransformerEnd.RatioTapChanger": "TransformerEnd",
    "TransformerEnd.PhaseTapChanger": "TransformerEnd",
    "PerLengthImpedance.ACLineSegments": "PerLengthImpedance",
    "WireSpacingInfo.ACLineSegments": "WireSpacingInfo",
    "WireSpacingInfo.WirePositions": "WireSpacingInfo",
    "PowerElectronicsConnection.PowerElectronicsUnit": "PowerElectronicsConnection",
    "Location.PowerSystemResources": "Location",
    "RegulatingControl.RegulatingCondEq": "RegulatingControl",
    "TapChangerControl.TapChanger": "TapChangerControl",
    "LoadResponseCharacteristic.EnergyConsumer": "LoadResponse",
    "AssetInfo.PowerSystemResources": "AssetDatasheet",
    "AssetInfo.Assets": "AssetInfo",
    "OperationalLimitSet.OperationalLimitValue": "OperationalLimitSet",
    "BaseVoltage.ConductingEquipment": "BaseVoltage",
    "Curve.CurveDatas": "Curve",
    "DERIEEEType1.VoltVarSettings": "DERIEEEType1",
    "DERIEEEType1.WattVarSettings": "DERIEEEType1",
    "DERIEEEType1.VoltWattSettings": "DERIEEEType1",
    "DERIEEEType1.ConstantPowerFactorSettings": "DERIEEEType1",
}
# Associations by which equipment has any number of objects: the name here, and whether it is turned round.
_LINKS = {
    "PowerSystemResource.Assets": ("Assets", False),
    "Asset.PowerSystemResources": ("Assets", True),
    "PowerSystemResource.Clearances": ("Tags", False),
    "ClearanceDocument.TaggedPSRs": ("Tags", True),
    "PowerSystemResource.OperationalTags": ("Tags", False),
    "OperationalTag.PowerSystemResource": ("Tags", True),
    "PowerElectronicsConnection.DERDynamics": ("Controllers", False),
    "DERDynamics.PowerElectronicsConnection": ("Controllers", True),
    "DERDynamics.SynchronousMachine": ("Controllers", True),
}
LINK_NAMES = frozenset(name for name, _ in _LINKS.values())


@dataclass
class Document:
    """A file of a model."""

    file: str
    namespace: str = ""
    """The namespace of its CIM classes."""
    header: dict[str, list[str]] = field(default_factory=dict)
    """The properties of its FullModel, with the model's own URI under `about`."""
    records: list[Record] = field(default_factory=list)
    links: list[tuple[str, str, str]] = field(default_factory=list)
    """Associations that are turned round or may repeat: the object, the property and its target."""
    ssh_content: bytes | None = None
    """The file itself, if it is a steady state hypothesis and nothing else."""


def read_document(file: str, content: bytes) -> Document:
    """Parse a file. XML that is not RDF gives a document with no records."""
    document = Document(file)
    defined: dict[str, Record] = {}
    for element in elements(file, content):
        namespace, kind = _class_of(element)
        if kind == "FullModel":
            document.header = _read_header(element)
        elif kind == "DifferenceModel":
            cause = "It is a difference model, which holds changes to another."
            raise InputError.of("cim_difference_model", cause, "Export the full model.", file=file)
        elif kind != "InstanceSet":  # The header of some distribution models.
            record = _read_record(element, namespace, kind, document)
            if element.get(ID) and (twin := defined.setdefault(record.key, record)).kind != kind:
                cause = f"has the same id as the {twin.kind} in line {twin.line}."
                raise record.error("duplicate_id", cause, "Give each object an id of its own.")
            document.records.append(record)
            if not document.namespace and _STANDARD.search(namespace):
                document.namespace = namespace
    if _is_ssh(document):
        document.ssh_content = content
    return document


def elements(file: str, content: bytes) -> Iterator[Element]:
    """The children of `rdf:RDF`, each dropped from the tree once it has been handed on."""
    parser = etree.XMLPullParser(
        events=("start",),
        tag=ROOT,
        resolve_entities=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
    )
    root: Any = None
    try:
        for start in range(0, len(content), _CHUNK_BYTES):
            parser.feed(content[start : start + _CHUNK_BYTES])
            for _, element in parser.read_events():
                root = _checked_root(file, element) if root is None else root
            if root is not None:
                yield from root[:-1]
                del root[:-1]
        parser.close()
    except etree.XMLSyntaxError as error:
        reason = re.sub(r", line \d+, column \d+.*", "", error.msg or "it is empty", flags=re.DOTALL).strip()
        cause, fix = f"The XML is not well formed: {reason}.", "Mend the file there, or export it again."
        raise InputError.of("bad_xml", cause, fix, file=file, row=error.lineno or None) from None
    if root is not None:
        yield from root


def _checked_root(file: str, root: Any) -> Element:
    if root.getroottree().docinfo.doctype:
        cause = "It has a DOCTYPE, which CIM does not use and whose entities could name other files."
        raise InputError.of("xml_doctype", cause, "Remove the DOCTYPE.", file=file)
    return root


@lru_cache(maxsize=4096)
def split_tag(tag: str) -> tuple[str, str]:
    """The namespace and the local name."""
    namespace, _, name = tag.rpartition("}")
    return namespace[1:], sys.intern(name)


def _class_of(element: Element) -> tuple[str, str]:
    namespace, kind = split_tag(element.tag)
    if namespace == RDF and (stated := element.find(f"{{{RDF}}}type")) is not None:
        namespace, mark, kind = stated.get(RESOURCE, "").rpartition("#")
        return namespace + mark, kind
    return namespace, kind


@lru_cache(maxsize=4096)
def _property_of(tag: str, class_namespace: str) -> tuple[str | None, bool]:
    """A property's name, and whether it belongs to its target. A vendor's additions have no name."""
    namespace, full_name = split_tag(tag)
    name = full_name.rpartition(".")[2]
    if name in _UNUSED or not (namespace == class_namespace or _STANDARD.search(namespace)):
        return None, False
    if full_name in _LINKS:
        return _LINKS[full_name]
    return _INVERSES.get(full_name) or sys.intern(name), full_name in _INVERSES


def _read_record(element: Element, namespace: str, kind: str, document: Document) -> Record:
    line = _line_of(element)
    own_id = element.get(ID)
    about = (
        f"#{own_id}" if own_id else element.get(ABOUT) or f"#{kind}:{document.file}:{len(document.records)}"
    )
    record = Record(key_of(about), kind, about, document.file, line)
    for child in element:
        name, inverse = _property_of(child.tag, namespace)
        if name is None:
            continue
        if (resource := child.get(RESOURCE)) is not None:
            if inverse:
                document.links.append((key_of(resource), name, record.key))
            elif name in LINK_NAMES:
                document.links.append((record.key, name, key_of(resource)))
            else:
                record.values[name] = key_of(resource)
        elif text := (child.text or "").strip():
            value = text if name in ("name", "mRID") else _literal(text, child, document.file)
            if value is not None:
                record.values[name] = value
    return record


def _literal(text: str, element: Element, file: str) -> float | bool | Text | None:
    if (flag := _BOOLEANS.get(text.lower())) is not None:
        return flag
    try:
        number = float(text)
    except ValueError:
        return Text(text, file, _line_of(element))
    if math.isnan(number):
        return Text(text, file, _line_of(element))
    # Exporters write the largest float for "no limit". Bounded, no product of values can overflow.
    return 0.0 if abs(number) < 1 / _LARGEST else max(-_LARGEST, min(number, _LARGEST))


def _line_of(element: Any) -> int:
    # Past 16 bits, libxml2 answers with the line on which the element's first text ends.
    line = element.sourceline or 1
    return line if line < _LAST_EXACT_LINE else line - (element.text or "").count("\n")


def _read_header(element: Element) -> dict[str, list[str]]:
    about = element.get(ABOUT) or element.get(ID)
    header: dict[str, list[str]] = {"about": [about] if about else []}
    for child in element:
        name = split_tag(child.tag)[1].rpartition(".")[2]
        header.setdefault(name, []).append(child.get(RESOURCE) or (child.text or "").strip())
    return header


def _is_ssh(document: Document) -> bool:
    names = {name for record in document.records for name in record.values}
    if not names.isdisjoint(_STRUCTURE):
        return False
    profiles = document.header.get("profile") or document.header.get("conformsTo")
    if profiles:
        return any(_SSH_PROFILE.search(profile) for profile in profiles)
    return not names.isdisjoint(_STATE) and not any(record.kind[:2] == "Sv" for record in document.records)
