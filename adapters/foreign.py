"""Names the formats that hsop does not read, with the way from each to one that it does."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from adapters import archives
from schemas.findings import InputError

_MOST_FILES = 200
_AS_TABLES = "Write its grid as the tables of docs/csv.md"
_AS_XLSX = "Save it as .xlsx, or each sheet as CSV."


class Foreign(NamedTuple):
    """A format, a pattern for a file's name, a line end and its first bytes, and the way to convert it."""

    name: str
    pattern: str
    way: str


FORMATS = (
    Foreign(
        "a PyPSA network",
        r"pypsa_version|\A[^\n]*buses\.csv\n[^\n]*\bv_nom\b|\A[^\n]*\n[^\n]*\bbus0,bus1\b"
        r"|network_pypsa|buses_v_nom",
        f"{_AS_TABLES}: v_nom is vn_kv, the lines' r and x are r_ohm and x_ohm, p_set and q_set are p_mw and "
        "q_mvar, and the slack generator is a source.",
    ),
    Foreign(
        "a SimBench grid as CSV",
        r"\A[^\n]*\n[^\n]*\b(vmSetp|nodeA.nodeB)\b",
        "Convert it in Python: pandapower.to_json(simbench.csv2pp(FOLDER), 'grid.json').",
    ),
    Foreign(
        "a power-grid-model data set",
        r"\A[^\n]*\n\s*\{.*\"(is_batch|u_rated)\"|\A[^\n]*\n.{0,200}is_batch",
        f"{_AS_TABLES}: nodes are buses, the lines' r1 and x1 are r_ohm and x_ohm, and the headings "
        "vn_v, p_w and q_var take its volts and watts.",
    ),
    Foreign(
        "an OpenDSS script",
        r"\A[^\n]*\.dss\n|\n\s*new\s+\"?(object=)?(circuit|line|linecode|load|transformer)\.",
        "Solve it in OpenDSS, run `Export CIM100`, and give hsop the XML file.",
    ),
    Foreign(
        "a PowerFactory project or DGS export",
        r"\A[^\n]*\.(pfd|dgs|dz)\n|\$\$(General|Elm\w+);|\bElm(Term|Lne|Net)\b|<DGS",
        "Export it from PowerFactory as CGMES, or use pandapower's PowerFactory converter.",
    ),
    Foreign(
        "a PSS/E case",
        r"\A[^\n]*\.(rawx?|sav)\n|PSS.{0,3}E-\d\d",
        "Save it as RAW, and convert that with MATPOWER's psse2mpc.",
    ),
    Foreign("a PSS SINCAL project", r"\A[^\n]*\.sin\n", "Export it from SINCAL as CIM."),
    Foreign(
        "a CYME export", r"\A[^\n]*\.sxst\n|\nCYME?(DIST)?_VERSION", f"Export it as CIM. Or: {_AS_TABLES}."
    ),
    Foreign("a GridLAB-D model", r"\A[^\n]*\.glm\n|\nmodule powerflow", f"{_AS_TABLES}."),
    Foreign("an OpenDocument spreadsheet", r"opendocument\.spreadsheet", _AS_XLSX),
    Foreign("a binary Excel workbook (.xlsb)", r"xl/workbook\.bin", _AS_XLSX),
    Foreign(
        "an old Excel workbook (.xls), or one with a password",
        r"\A[^\n]*(\.xls\n|\n\xd0\xcf\x11\xe0)",
        "Save it as .xlsx with no password, or each sheet as CSV.",
    ),
    Foreign(
        "a Python pickle, which is not safe to open",
        r"\A[^\n]*\n\x80[\x02-\x05]",
        "If it is a pandapower net, load it and save it with pandapower.to_json.",
    ),
    Foreign(
        "an archive other than zip",
        r"\A[^\n]*\n(\x1f\x8b|7z\xbc\xaf|Rar!|\xfd7zXZ|BZh\d)",
        "Unpack it, or pack it as a zip file.",
    ),
)
# If one of these is there, the input is hsop's to read, whatever lies beside it.
_OWN = re.compile(r"rdf:RDF|pandapowerNet|\bmpc\.bus\b|\A[^\n]*\.(?i:csv)\n[^\n]*\bvn_kv\b")


def refuse_foreign(path: Path) -> None:
    """Raise an error that names the format of a file, folder or archive, if it is a known foreign one."""
    samples: list[str] = []
    with suppress(InputError):
        samples += islice(_samples(path), _MOST_FILES)
    if any(map(_OWN.search, samples)):
        return
    for name, pattern, way in FORMATS:
        if any(re.search(pattern, sample, re.IGNORECASE | re.DOTALL) for sample in samples):
            cause = f"This is {name}. hsop does not read that format."
            raise InputError.of("unknown_format", cause, way, file=str(path)) from None


def _samples(path: Path) -> Iterator[str]:
    for file in archives.files_at(path, "*"):
        head = archives.head_of(file)
        packed = archives.is_archive(file.name, head)
        for name, start in archives.member_heads(file) if packed else [(file.name, head)]:
            yield f"{name}\n" + start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")
