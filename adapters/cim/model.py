"""The files of a set, merged into one collection of objects."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path

from adapters.archives import contents, files_at, is_xml
from adapters.cim.document import LINK_NAMES, Document, read_document
from adapters.cim.record import Record, key_of
from adapters.cim.remarks import Remark, Remarks
from schemas.findings import InputError
from schemas.wording import first_few

PLANNED_BY_HSOP = "Switch states planned by hsop"
"""How the description of an exported SSH file begins."""
# Two files that differ in one of these describe different grids, or the same one at different times.
_DECISIVE = frozenset(
    {"open", "connected", "inService", "p", "q", "activePower", "reactivePower", "step", "sections"}
    | {"targetValue", "normalOpen", "r", "x", "ratedU", "ConnectivityNode", "ConductingEquipment"}
)
_GENERAL_CLASSES = frozenset(
    {"Description", "IdentifiedObject", "PowerSystemResource", "Equipment", "ConductingEquipment"}
    | {"ACDCTerminal"}
)
_TWO_CLASSES = Remark(
    "warning",
    "cim_two_classes",
    "The files give these objects different classes, and the equipment file's is used",
    "Export all profiles from one version of the model.",
)
_ONLY_IN_SSH = Remark(
    "warning",
    "cim_state_without_equipment",
    "An SSH file gives the state of objects that no other file defines, and they are left out",
    "Add the EQ file that they belong to.",
)


class Model:
    """Every object of a set, with SSH values laid over the rest."""

    def __init__(self, documents: list[Document], remarks: Remarks) -> None:
        self.documents = documents
        self.solution_is_stale = _solution_is_stale(documents)
        """Whether SV was solved for another state than the one in SSH."""
        self.used_kinds: set[str] = set()
        """The classes that the reader has asked for."""
        self._links: dict[str, dict[str, list[str]]] = defaultdict(dict)
        self.remarks = remarks
        self.records: dict[str, Record] = {}
        self._by_kind: dict[str, list[Record]] = defaultdict(list)
        self._referrers: dict[tuple[str, str], dict[str, list[Record]]] = {}
        for rank, peers in groupby(sorted(documents, key=standing), key=standing):
            if rank == 0:
                self.records = self._merged(peers)
            else:
                self._lay_over(self._merged(peers))
        for document in documents:
            for key, name, target in document.links:
                if name in LINK_NAMES:
                    self._links[name].setdefault(key, []).append(target)
                elif key in self.records:
                    self.records[key].values.setdefault(name, target)
            document.records, document.links = [], []
        for record in self.records.values():
            self._by_kind[record.kind].append(record)

    def all(self, *kinds: str) -> Iterator[Record]:
        self.used_kinds.update(kinds)
        for kind in kinds:
            yield from self._by_kind.get(kind, ())

    def follow(self, record: Record | None, *path: str) -> Record | None:
        """The object at the end of a chain of associations, if every link is there."""
        for name in path:
            record = record and self.records.get(record.values.get(name, ""))
            if record:
                self.used_kinds.add(record.kind)
        return record

    def has_links(self, name: str) -> bool:
        return name in self._links

    def linked(self, record: Record | None, name: str) -> list[Record]:
        """The objects of an association that may repeat. One that no file defines has only its id."""
        keys = self._links[name].get(record.key, ()) if record and name in self._links else ()
        found = [self.records.get(key) or Record(key, name, key, "", 0) for key in keys]
        self.used_kinds.update(other.kind for other in found)
        return found

    def datasheets(self, record: Record) -> list[Record]:
        """The catalogue entries of equipment: its own, and those of its assets."""
        of_assets = (self.follow(asset, "AssetInfo") for asset in self.linked(record, "Assets"))
        return list(filter(None, (self.follow(record, "AssetDatasheet"), *of_assets)))

    def unused_kinds(self) -> dict[str, int]:
        """The classes that nothing has asked for, and how many objects each has."""
        return {kind: len(found) for kind, found in self._by_kind.items() if kind not in self.used_kinds}

    def export_notes(self) -> str:
        """The description of the SSH file in force, if hsop wrote that."""
        return " ".join(_export_notes(document) for document in self.documents)

    def referring(self, kind: str, name: str, target: Record | None) -> Sequence[Record]:
        """The objects of a class whose association `name` points at `target`."""
        if (kind, name) not in self._referrers:
            index = self._referrers[kind, name] = {}
            for record in self.all(kind):
                index.setdefault(record.values.get(name, ""), []).append(record)
        return self._referrers[kind, name].get(target.key, ()) if target else ()

    def _merged(self, peers: Iterator[Document]) -> dict[str, Record]:
        """The objects of files of equal standing, which must agree."""
        merged: dict[str, Record] = {}
        for record in (record for document in peers for record in document.records):
            first = merged.setdefault(record.key, record)
            if first is not record:
                self._check_agreement(first, record)
                merged[record.key] = self._joined(first, record)
        return merged

    def _check_agreement(self, first: Record, second: Record) -> None:
        for name in second.values.keys() & _DECISIVE:
            if first.values.get(name, second.values[name]) != second.values[name]:
                cause = f"has another value here than in {first.file}, line {first.line}."
                fix = "Keep one version of each file, or name the older in the newer's Model.Supersedes."
                self.remarks.fail(second.error("cim_conflict", cause, fix, name))
                return

    def _joined(self, first: Record, second: Record) -> Record:
        """One record of two. It takes its class and place from the one that defines the object."""
        if _defines(second) and not _defines(first):
            first, second = second, first
        self._settle_class(first, second)
        first.values = second.values | first.values
        return first

    def _settle_class(self, record: Record, other: Record) -> None:
        if record.kind in _GENERAL_CLASSES:
            record.kind = other.kind
        elif other.kind not in (record.kind, "Switch") and other.kind not in _GENERAL_CLASSES:
            self.remarks.note(_TWO_CLASSES, record)

    def _lay_over(self, states: dict[str, Record]) -> None:
        for key, state in states.items():
            if (record := self.records.get(key)) is None:
                self.remarks.note(_ONLY_IN_SSH, state)
            else:
                self._settle_class(record, state)
                record.values.update(state.values)
                record.in_ssh = True


def load_model(path: Path, remarks: Remarks) -> Model:
    """Read every file of a set, except those that another supersedes."""
    documents: list[Document] = []
    others: list[str] = []

    def wanted(name: str, head: bytes) -> bool:
        if not is_xml(name, head):
            others.append(name)
        return is_xml(name, head)

    remarks.each(contents(files_at(path), wanted), lambda file: documents.append(read_document(*file)))
    remarks.stop_on_errors()
    others += [document.file for document in documents if not document.namespace]
    if names := list(dict.fromkeys(Path(name).name for name in others)):
        remarks.say(
            "info", "unused_file", f"These hold no CIM objects, and are left out: {first_few(names)}."
        )
    documents = [document for document in documents if document.namespace]
    if not documents:
        cause, fix = "It holds no CIM model in RDF/XML.", "Name the folder or archive with the EQ file."
        raise InputError.of("cim_no_model", cause, fix, file=str(path))
    model = Model(_current(documents, remarks), remarks)
    remarks.stop_on_errors()
    return model


def _current(documents: list[Document], remarks: Remarks) -> list[Document]:
    successors = {
        key_of(old): document for document in documents for old in document.header.get("Supersedes", ())
    }
    current = []
    for document in documents:
        successor = next((successors.get(key_of(uri)) for uri in document.header.get("about", ())), None)
        if successor is None or successor is document:
            current.append(document)
        else:
            remarks.say("info", "cim_superseded", f"{successor.file} supersedes {document.file}.")
    return current


def _export_notes(document: Document) -> str:
    return "".join(
        text for text in document.header.get("description", ()) if text.startswith(PLANNED_BY_HSOP)
    )


def _solution_is_stale(documents: list[Document]) -> bool:
    """Whether SV and TP rest on a superseded SSH file, or do not name the plan that hsop has exported."""

    def named(name: str, among: Iterable[Document]) -> set[str]:
        return {key_of(uri) for document in among for uri in document.header.get(name, ())}

    states = [document for document in documents if document.ssh_content is not None]
    basis = named("DependentOn", (document for document in documents if document.ssh_content is None))
    if basis & named("about", states):
        return False
    return bool(basis & named("Supersedes", states)) or any(map(_export_notes, states))


def standing(document: Document) -> int:
    """Higher wins. An SSH file with no header cannot be superseded by name, so it yields to one that has."""
    if document.ssh_content is None:
        return 0
    return 2 if document.header.get("about") else 1


def _defines(record: Record) -> bool:
    return not record.values.keys().isdisjoint(("name", "ConductingEquipment", "EquipmentContainer"))
