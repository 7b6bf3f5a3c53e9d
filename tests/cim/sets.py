"""Small CIM sets, written object by object."""

from datetime import UTC, datetime
from xml.sax.saxutils import escape

import pytest

from adapters.cim import read_cim, write_ssh
from adapters.verification.solve import solve_state
from schemas.findings import InputError
from schemas.plan import Plan
from schemas.reading import InputSettings, NamedSource
from schemas.run import Run
from schemas.study import Study

CIM16 = "http://iec.ch/TC57/2013/CIM-schema-cim16#"
CIM100 = "http://iec.ch/TC57/CIM100#"
SSH = "http://entsoe.eu/CIM/SteadyStateHypothesis/1/1"


class File:
    """Objects of one file. A text value that starts with `#` is an association."""

    namespace = CIM16

    def __init__(self, model=None, profile=None, supersedes=None):
        self.parts = []
        if model:
            link = f'<md:Model.Supersedes rdf:resource="urn:uuid:{supersedes}"/>' if supersedes else ""
            stated = f"<md:Model.profile>{profile}</md:Model.profile>" if profile else ""
            self.parts.append(f'<md:FullModel rdf:about="urn:uuid:{model}">{stated}{link}</md:FullModel>')

    def add(self, class_name, own_id, /, **values):
        identity = f'rdf:about="{own_id}"' if own_id[0] == "#" or ":" in own_id else f'rdf:ID="{own_id}"'
        lines = [f"<cim:{class_name} {identity}>"]
        for name, value in values.items():
            tag = f"cim:{name}" if "." in name else f"cim:{class_name}.{name}"
            if str(value).startswith("#"):
                lines.append(f'<{tag} rdf:resource="{value}"/>')
            elif value is not None:
                text = str(value).lower() if isinstance(value, bool) else escape(str(value))
                lines.append(f"<{tag}>{text}</{tag}>")
        self.parts.append("\n".join([*lines, f"</cim:{class_name}>"]))
        return self

    def text(self):
        spaces = f'xmlns:cim="{self.namespace}" xmlns:md="http://iec.ch/TC57/61970-552/ModelDescription/1#"'
        root = f'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" {spaces}>'
        return "\n".join([root, *self.parts, "</rdf:RDF>"])

    def save(self, folder, name="eq.xml"):
        (folder / name).write_text(self.text(), encoding="utf-8")
        return folder


class Equipment(File):
    """An equipment file, with a source at the node `a` unless told otherwise."""

    def __init__(self, voltage=20, node_class="ConnectivityNode", source=True):
        super().__init__("eq")
        self.node_class, self.voltage, self.nodes = node_class, voltage, set()
        self.node("a")
        if source:
            self.put("ExternalNetworkInjection", "grid", "a", referencePriority=1)

    def node(self, name, voltage=None):
        self.nodes.add(name)
        self.add("BaseVoltage", f"{name}.base", nominalVoltage=voltage or self.voltage)
        self.add("VoltageLevel", f"{name}.level", BaseVoltage=f"#{name}.base")
        return self.add(self.node_class, name, ConnectivityNodeContainer=f"#{name}.level")

    def put(self, class_name, own_id, nodes, /, **values):
        """Add equipment with a terminal, `<id>.1` and so on, at each one-letter node."""
        self.add(class_name, own_id, **values)
        for number, node in enumerate(nodes, start=1):
            if node not in self.nodes:
                self.node(node)
            place = {self.node_class: f"#{node}", "ConductingEquipment": f"#{own_id}"}
            self.add("Terminal", f"{own_id}.{number}", sequenceNumber=number, **place)
        return self

    def line(self, nodes, r=1, x=1, **values):
        return self.put("ACLineSegment", nodes, nodes, r=r, x=x, **values)

    def limit(self, terminal, value, quantity="CurrentLimit", **limit_type):
        own = f"limit{len(self.parts)}"
        self.add("OperationalLimitSet", f"{own}.set", Terminal=f"#{terminal}")
        self.add("OperationalLimitType", f"{own}.type", **limit_type)
        return self.add(
            quantity, own, value=value, OperationalLimitSet=f"#{own}.set", OperationalLimitType=f"#{own}.type"
        )

    def transformer(self, nodes, *ends):
        self.put("PowerTransformer", "t", nodes)
        for number, values in enumerate(ends, start=1):
            links = {"PowerTransformer": "#t", "Terminal": f"#t.{number}"}
            self.add("PowerTransformerEnd", f"w{number}", endNumber=number, **links, **values)
        return self


def read(path, *sources, **units):
    named = [NamedSource(bus=bus) for bus in sources]
    return read_cim(path, InputSettings(sources=named, units={"cim": units}))


def errors(path, *sources):
    with pytest.raises(InputError) as caught:
        read(path, *sources)
    return [finding for finding in caught.value.findings if finding.severity == "error"]


def said(reading, code):
    return " ".join(finding.cause for finding in reading.findings if finding.code == code)


def exported(reading, path, open_ids=None, controls=()):
    """Write the SSH file of a plan with these switches open."""
    open_ids = reading.feeder.open_ids if open_ids is None else open_ids
    write_ssh(run_of(reading), plan_of(open_ids).model_copy(update={"controls": controls}), path)


def run_of(reading, run_id="run-1"):
    known = {"created_at": datetime(2026, 1, 1, tzinfo=UTC), "status": "done", "study": Study()}
    names = {"run_id": run_id, "feeder_name": "", "feeder_path": ""}
    return Run(feeder=reading.feeder, attachments=reading.attachments, **known, **names)


def plan_of(open_ids, sops=()):
    return Plan(open=sorted(open_ids), sops=sops, loss_kw=0, load_kw=0, vmin_pu=1, vmax_pu=1, feasible=True)


def by_id(elements):
    return {element.id: element for element in elements}


def solved(feeder):
    return solve_state(feeder, Study(freeze_controls=True), feeder.open_ids)
