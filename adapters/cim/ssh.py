"""A plan as a steady state hypothesis (SSH): the set's whole state, with the plan's switch positions."""

import re
import uuid
from collections.abc import Iterator
from copy import deepcopy
from datetime import UTC
from pathlib import Path

from lxml import etree

from adapters.cim.document import ABOUT, ID, RDF, RESOURCE, ROOT, Element, elements, split_tag
from adapters.cim.kept_state import KeptState, Value, unpack
from adapters.cim.model import PLANNED_BY_HSOP
from adapters.cim.record import key_of
from schemas.feeder import Branch, Feeder, Transformer
from schemas.findings import Finding, InputError
from schemas.plan import Plan
from schemas.run import Run

_MD = "http://iec.ch/TC57/61970-552/ModelDescription/1#"
_BEFORE_ACDC_TERMINALS = re.compile(r"/20(0\d|1[0-2])/")
_PROFILE_2 = "http://entsoe.eu/CIM/SteadyStateHypothesis/1/1"
_PROFILE_3 = "http://iec.ch/TC57/ns/CIM/SteadyStateHypothesis-EU/3.0"


def write_ssh(run: Run, plan: Plan, path: Path) -> tuple[Finding, ...]:
    """Write one file that replaces every SSH file of the set that the run was read from."""
    kept = unpack(run.attachments)
    if kept is None or run.feeder is None:
        cause = f"Run {run.run_id} was not read from CIM, so it has no mRIDs for an SSH file."
        raise InputError.of("bad_usage", cause, "Export it as pandapower or csv.", column="--format")
    state = _Hypothesis(kept)
    for value in kept.missing:
        state.set(value)
    now_open = set(plan.open)
    for switch in sorted(now_open.symmetric_difference(kept.open_ids) & _in_service_ids(run.feeder)):
        closing = kept.when_closed[switch]
        for value in _opening(closing) if switch in now_open else closing:
            state.set(value)
    for value in _settled_controls(kept, plan):
        state.set(value)
    state.root.insert(0, _header(kept, run, plan))
    etree.cleanup_namespaces(state.root, top_nsmap=state.prefixes)
    etree.indent(state.root)
    path.write_bytes(etree.tostring(state.root, xml_declaration=True, encoding="UTF-8") + b"\n")
    return tuple(_caveats(kept, plan))


def _settled_controls(kept: KeptState, plan: Plan) -> Iterator[Value]:
    """The plan's tap positions, sections and reactive powers. The controls themselves stay as they are."""
    for control in plan.controls:
        settled = control.q_kvar if control.kind == "generator" else control.position
        for kind, about, name, offset, scale in kept.setpoints.get(f"{control.kind}:{control.element}", ()):
            if settled is not None:
                yield kind, about, name, 0.0 + round(offset + scale * settled, 9)


def _in_service_ids(feeder: Feeder) -> set[str]:
    """What a plan speaks of. An open switch that is out of service is not in its list, yet must stay open."""
    buses = {bus.id for bus in feeder.buses if bus.in_service}
    links: tuple[Branch | Transformer, ...] = (*feeder.branches, *feeder.transformers)
    ids = {link.id for link in links if link.in_service and {link.from_bus, link.to_bus} <= buses}
    return ids | {
        switch.id
        for switch in feeder.switches
        if switch.in_service and switch.bus in buses and (switch.to_bus in buses or switch.element in ids)
    }


def _opening(closing: list[Value]) -> list[Value]:
    """A switch opens by its own state, and a line by its terminals."""
    own = [value for value in closing if value[2] != "ACDCTerminal.connected"]
    return [(kind, about, name, not value) for kind, about, name, value in own or closing]


class _Hypothesis:
    """The original SSH files as one tree, in which values can be set."""

    def __init__(self, kept: KeptState) -> None:
        self.namespace = kept.namespace
        self.prefixes = {"rdf": RDF, "cim": kept.namespace, "md": _MD}
        self.root = etree.Element(ROOT, nsmap=self.prefixes)
        self._objects: dict[str, Element] = {}
        for content in kept.originals:
            for number, element in enumerate(elements("the stored SSH file", content)):
                if number == 0:
                    self.prefixes = {name: uri for name, uri in element.nsmap.items() if name} | self.prefixes
                if split_tag(element.tag)[1] != "FullModel":
                    self._adopt(deepcopy(element))

    def set(self, value: Value) -> None:
        kind, about, name, content = value
        if _BEFORE_ACDC_TERMINALS.search(self.namespace):
            name = name.removeprefix("ACDC") if kind == "Terminal" else name
        element = etree.Element(f"{{{self.namespace}}}{kind}", {ABOUT: about})
        etree.SubElement(element, f"{{{self.namespace}}}{name}").text = (
            str(content).lower().removesuffix(".0")
        )
        self._adopt(element)

    def _adopt(self, element: Element) -> None:
        """Add an object, or put its properties in place of those that it has already."""
        known = self._objects.setdefault(key_of(element.get(ABOUT) or element.get(ID) or ""), element)
        if known is element:
            self.root.append(element)
            return
        stated = {_own_name(child): child for child in known}
        for child in list(element):
            if (old := stated.pop(_own_name(child), None)) is None:
                known.append(child)
            else:
                child.tag = old.tag
                known.replace(old, child)


def _own_name(element: Element) -> str:
    return split_tag(element.tag)[1].rpartition(".")[2]


def _header(kept: KeptState, run: Run, plan: Plan) -> Element:
    def gathered(headers: list[dict[str, list[str]]], name: str) -> list[str]:
        return list(dict.fromkeys(value for header in headers for value in header.get(name, ())))

    old, headers = kept.ssh_headers, kept.ssh_headers + kept.equipment_headers
    created = run.created_at.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    version = max((int(text) for text in gathered(old, "version") if text.isdecimal()), default=0) + 1
    texts = {
        "created": [created],
        "scenarioTime": gathered(headers, "scenarioTime")[:1] or [created],
        "description": [f"{_description(run, plan)} {kept.sign_note}".strip()],
        "version": [str(version)],
        "modelingAuthoritySet": gathered(headers, "modelingAuthoritySet")[:1],
        "profile": gathered(old, "profile")
        or [_PROFILE_2 if "schema-cim1" in kept.namespace else _PROFILE_3],
    }
    links = {
        "DependentOn": gathered(old, "DependentOn") or gathered(kept.equipment_headers, "about"),
        # Those that the originals superseded too, in case the originals are deleted and they are not.
        "Supersedes": gathered(old, "about") + gathered(old, "Supersedes"),
    }
    own_id = uuid.uuid5(uuid.NAMESPACE_OID, " ".join((run.run_id, *sorted(plan.open))))
    header = etree.Element(f"{{{_MD}}}FullModel", {ABOUT: own_id.urn})
    for name, values in texts.items():
        for text in values:
            etree.SubElement(header, f"{{{_MD}}}Model.{name}").text = text
    for name, values in links.items():
        for uri in values:
            etree.SubElement(header, f"{{{_MD}}}Model.{name}", {RESOURCE: uri})
    return header


def _description(run: Run, plan: Plan) -> str:
    """The file travels without the run, so it carries what must be known before it is used."""
    notes = {
        "Approximate: planned on a balanced equivalent, with no single phase checked.": run.feeder
        and run.feeder.approximate,
        "The plan breaks limits.": not plan.feasible,
        "The way to this state has a step that is not safe.": not plan.safe,
        "The plan's SOPs are not in this file.": plan.sops,
    }
    origin = f"{PLANNED_BY_HSOP}, run {run.run_id}."
    return " ".join([origin, *(note for note, applies in notes.items() if applies)])


def _caveats(kept: KeptState, plan: Plan) -> Iterator[Finding]:
    if plan.sops:
        sites = ", ".join(sop.site for sop in plan.sops)
        yield Finding(
            severity="warning",
            code="ssh_without_sops",
            cause=f"SSH cannot add equipment, so the SOPs are missing and their sites are open: {sites}.",
            fix="The grid may then break its limits. Plan with --sops 0 to do without them.",
        )
    if len(kept.originals) > 1:
        cause = f"The file replaces all {len(kept.originals)} SSH files of the set."
        yield Finding(severity="info", code="ssh_merged", cause=cause)
    cause = "Any TP and SV files of the set describe the old state."
    yield Finding(
        severity="info", code="ssh_stale_solution", cause=cause, fix="Run a power flow to renew them."
    )
