"""Containers, spellings and limits."""

import io
import zipfile

import pytest

from adapters import archives
from tests.cim.sets import Equipment, errors, read


def model():
    return Equipment().line("ab").put("EnergyConsumer", "load", "b", p=1, q=0.5, name="Ærø & <Co>")


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def nested(depth):
    content = zipped({"eq.xml": model().text()})
    for _ in range(depth - 1):
        content = zipped({"inner.zip": content})
    return content


TEXT = model().text()
FORMS = {
    "utf-16": f'<?xml version="1.0" encoding="UTF-16"?>{TEXT}'.encode("utf-16"),
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "latin-1": f'<?xml version="1.0" encoding="ISO-8859-1"?>{TEXT}'.encode("latin-1"),
    "other prefix": TEXT.replace("cim:", "c:").replace("xmlns:cim", "xmlns:c").encode(),
    "underscores": TEXT.replace('ID="', 'ID="_').replace('resource="#', 'resource="#_').encode(),
    "urns": TEXT.replace('rdf:ID="', 'rdf:about="urn:uuid:').replace('="#', '="urn:uuid:').encode(),
    "comments": TEXT.replace(">1<", "> <!-- one -->1.0E+000 <").encode(),
    "zips in zips": nested(archives.MAX_NESTING),
    "litter": zipped({"../../eq.xml": TEXT, "__MACOSX/._eq.xml": "\0", "a.txt": "", "manifest.xml": "<m/>"}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_feeder(tmp_path, form):
    plain = read(model().save(tmp_path) / "eq.xml").feeder
    (tmp_path / "eq.dat").write_bytes(FORMS[form])
    assert read(tmp_path / "eq.dat").feeder == plain
    assert plain.loads[0].name == "Ærø & <Co>"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["eq.dat", "eq.xml"]


def test_a_uuid_matches_in_any_case_and_the_stated_mrid_is_the_id(tmp_path):
    uuid = "A04CDFB1-E951-4FC4-8882-0323CD70AE3C"
    grid = model().add("EnergyConsumer", f"urn:uuid:{uuid}", p=1).put("Breaker", "_s", "bc", mRID="S 7")
    grid.add("Terminal", "t", ConductingEquipment=f"#_{uuid.lower()}", ConnectivityNode="#b")
    feeder = read(grid.save(tmp_path)).feeder
    assert (feeder.loads[1].id, feeder.switches[0].id) == (uuid, "S 7")


def test_an_association_may_be_written_from_its_other_end(tmp_path):
    grid = model().add("Terminal", "t").add("ConnectivityNode", "#b", Terminals="#t")
    grid.add("ConformLoad", "other", p=2, **{"ConductingEquipment.Terminals": "#t"})
    assert [load.bus for load in read(grid.save(tmp_path)).feeder.loads] == ["b", "b"]


def test_a_vendors_property_does_not_pass_for_the_standard_one(tmp_path):
    addition = '<v:Line.r xmlns:v="urn:vendor">9</v:Line.r></cim:ACLineSegment>'
    (tmp_path / "eq.xml").write_text(TEXT.replace("</cim:ACLineSegment>", addition), encoding="utf-8")
    assert read(tmp_path).feeder.branches[0].r_ohm == 1


def test_entities_are_not_resolved(tmp_path):
    (tmp_path / "secret.txt").write_text("swordfish")
    doctype = f'<!DOCTYPE r [<!ENTITY e SYSTEM "{(tmp_path / "secret.txt").as_uri()}">]>'
    (tmp_path / "eq.xml").write_text(doctype + TEXT.replace("Ærø", "&e;"))
    (error,) = errors(tmp_path)
    assert error.code == "xml_doctype"
    assert "swordfish" not in str(error)


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (nested(archives.MAX_NESTING + 1), "too_large"),
        (nested(1)[:-30], "bad_archive"),
        (zipped({"eq.xml": TEXT}, zipfile.ZIP_BZIP2), "bad_archive"),
        (zipped({"eq.xml": ""}), "bad_xml"),
        (zipped({"eq.xml": TEXT[:-40]}), "bad_xml"),
        (zipped({"eq.xml": TEXT.replace("</rdf:RDF>", "<a>" * 5000)}), "bad_xml"),
        (zipped({"eq.xml": TEXT.replace("md:FullModel", "md:DifferenceModel")}), "cim_difference_model"),
        (zipped({"notes.txt": "nothing"}), "cim_no_model"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_refused_by_name(tmp_path, content, code):
    (tmp_path / "set.zip").write_bytes(content)
    (error,) = errors(tmp_path / "set.zip")
    assert (error.code, "set.zip" in error.file) == (code, True)


@pytest.mark.parametrize("limit", ["MAX_FILE_BYTES", "MAX_TOTAL_BYTES", "MAX_FILES", "GROWTH_FLOOR_BYTES"])
def test_an_archive_past_a_limit_is_refused_before_it_is_unpacked(tmp_path, monkeypatch, limit):
    (tmp_path / "set.zip").write_bytes(zipped({"a.xml": "broken", "b.xml": " " * 2**20}))
    monkeypatch.setattr(archives, limit, 2 if limit == "MAX_FILES" else 2**19)
    monkeypatch.setattr(zipfile.ZipFile, "open", None)
    assert [error.code for error in errors(tmp_path)] == ["too_large"]


@pytest.mark.parametrize("padding", [0, 70_000])
def test_all_bad_values_are_named_with_their_lines(tmp_path, padding):
    grid = Equipment()
    grid.parts.append("\n" * padding)
    grid.line("ab", r="0,5").put("Breaker", "s", "bc", open="ajar").line("cd", x="NaN")
    lines = grid.text().splitlines()
    found = {error.column: lines[error.row - 1] for error in errors(grid.save(tmp_path))}
    assert found.keys() == {"r", "open", "x"}
    assert all(f".{name}>" in line for name, line in found.items())
