"""Turns the bytes of a text file into text, however it was saved."""

import codecs
import re
import unicodedata
from collections.abc import Mapping
from pathlib import Path

from adapters.archives import MIB, check_limits, opened
from schemas.findings import Finding, InputError

# The longer marks first, since UTF-32's begins like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The commonest comes first, and wins where the text reads as well in it as in any other.
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp850", "mac_roman", "gb18030", "cp932"]
_START_BYTES = 4096
_FOREIGN_WORD = re.compile(rb"[A-Za-z\x80-\xff]*[\x80-\xff][A-Za-z\x80-\xff]*")
_SYMBOLS = str.maketrans({"ω": "ohm", "μ": "u", "%": " percent ", "°": " degree "})


def read_bytes(path: Path) -> bytes:
    """A file's content, if it is within the limit of size."""
    check_limits([path])
    with opened(path) as stream:
        return stream.read()


def read_text(path: Path, encoding: str | None = None) -> str:
    """The text of a file in which no id or name depends on the code page."""
    return decode({str(path): read_bytes(path)}, encoding)[0][str(path)]


def decode(contents: Mapping[str, bytes], encoding: str | None) -> tuple[dict[str, str], list[Finding]]:
    """The text of each file. Those that are not Unicode share one code page, so that their ids agree."""
    encodings, findings = find_encodings(contents, encoding)
    return {file: _decode(file, contents[file], form) for file, form in encodings.items()}, findings


def find_encodings(
    contents: Mapping[str, bytes], encoding: str | None
) -> tuple[dict[str, str], list[Finding]]:
    """The encoding of each file, from its content or from its `telling_bytes`."""
    encodings = {file: _unicode_form(content) for file, content in contents.items()}
    legacy = [file for file, form in encodings.items() if form is None]
    findings = []
    if legacy and encoding is None:
        words = list(dict.fromkeys(word for file in legacy for word in _foreign_words(contents[file])))
        encoding = _likeliest_code_page(b" ".join(words[:1000]))
        sample = ", ".join(word.decode(encoding, "replace")[:40] for word in words[:3])
        cause = f"The text is not Unicode, and was read as {encoding}: {sample}."
        fix = "If that looks wrong, name the code page with --encoding."
        findings.append(Finding(severity="warning", code="code_page", cause=cause, fix=fix, file=legacy[0]))
    return {file: form or str(encoding) for file, form in encodings.items()}, findings


def telling_bytes(path: Path) -> bytes:
    """The start of a file that may be large, and its first lines that are not ASCII."""
    with opened(path) as stream:
        sample = stream.read(_START_BYTES) + stream.readline(MIB)
        while len(sample) < MIB and (block := stream.read(MIB) + stream.readline(MIB)):
            if not block.isascii():
                sample += b"".join(line for line in block.splitlines(keepends=True) if not line.isascii())
    return sample


def _foreign_words(content: bytes) -> list[bytes]:
    lines = (line for line in content.splitlines() if not line.isascii())
    return [word for line in lines for word in _FOREIGN_WORD.findall(line[:1000])]


def _unicode_form(content: bytes) -> str | None:
    if marked := next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None):
        return marked
    even, odd = content[0:400:2], content[1:400:2]
    if 2 * max(even.count(0), odd.count(0)) > len(even):
        return "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
    # A code page seldom makes valid UTF-8, so text that is mostly valid is UTF-8 with a fault.
    foreign = re.sub(r"[\x00-\x7f]+", "", content.decode("utf-8", "surrogateescape"))
    faults = len(re.findall("[\udc80-\udcff]", foreign))
    return "utf-8" if 2 * faults <= len(foreign) else None


def _likeliest_code_page(sample: bytes) -> str:
    from charset_normalizer import from_bytes

    # A few words say little, so the first code page stands as long as it makes letters of Latin words.
    foreign = [letter for letter in sample.decode(_CODE_PAGES[0], "replace") if not letter.isascii()]
    if all(letter.isalpha() or letter in "°²³€\u2013" for letter in foreign) and 2 * len(foreign) <= len(
        sample
    ):
        return _CODE_PAGES[0]
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "latin-1"


def _decode(file: str, content: bytes, encoding: str) -> str:
    try:
        text = content.decode(encoding)
    except LookupError:
        cause, fix = f"There is no code page {encoding!r}.", "Give a name such as cp1252."
        raise InputError.of("bad_encoding", cause, fix, column="input.encoding") from None
    except UnicodeDecodeError as error:
        cause, fix = (
            f"The text is not valid {encoding}.",
            "Save it as UTF-8, or name its code page with --encoding.",
        )
        row = content[: error.start].count(b"\n") + 1
        raise InputError.of("bad_encoding", cause, fix, file=file, row=row) from None
    return cleaned(file, text)


def cleaned(file: str, text: str) -> str:
    """Decoded text, less the marks that are no part of it."""
    if "\0" in text:
        raise InputError.of("bad_encoding", "This is not a text file.", "Save it as UTF-8 text.", file=file)
    # DOS ends a file with Ctrl-Z, and joining files leaves their marks inside.
    return text.removesuffix("\x1a").replace("\ufeff", "")


def plain(heading: str) -> str:
    """A heading with no case or punctuation, so that `P [kW]` is `p_kw` and `R (Ω)` is `r_ohm`."""
    folded = unicodedata.normalize("NFKC", heading).casefold().translate(_SYMBOLS)
    return "_".join(re.findall(r"[^\W_]+", folded))


def folded(name: str) -> str:
    """A name with no letter case, and with its accents stored one way: macOS keeps them apart."""
    return unicodedata.normalize("NFC", name.casefold())
