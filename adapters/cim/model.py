"""The files of a set, merged into one collection of objects."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from adapters.archives import contents, files_at, is_xml
from adapters.cim.document import Document, read_document
from adapters.cim.record import Record, key_of
from adapters.cim.remarks import Remark, Remarks
from schemas.findings import InputError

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
            for key, name, target in document.inverses:
                if key in self.records:
                    self.records[key].values.setdefault(name, target)
            document.records, document.inverses = [], []
        for record in self.records.values():
            self._by_kind[record.kind].append(record)

    def all(self, *kinds: str) -> Iterator[Record]:
        for kind in kinds:
            yield from self._by_kind.get(kind, ())

    def follow(self, record: Record | None, *path: str) -> Record | None:
        """The object at the end of a chain of associations, if every link is there."""
        for name in path:
            record = record and self.records.get(record.values.get(name, ""))
        return record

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
    remarks.each(contents(files_at(path), is_xml), lambda file: documents.append(read_document(*file)))
    remarks.stop_on_errors()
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


def standing(document: Document) -> int:
    """Higher wins. An SSH file with no header cannot be superseded by name, so it yields to one that has."""
    if document.ssh_content is None:
        return 0
    return 2 if document.header.get("about") else 1


def _defines(record: Record) -> bool:
    return not record.values.keys().isdisjoint(("name", "ConductingEquipment", "EquipmentContainer"))
