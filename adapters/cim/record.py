"""One CIM object, with typed access to its properties."""

import re
import sys
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from schemas.findings import InputError

_UUID = re.compile(r"[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}")


class Text(NamedTuple):
    """A value that is neither a number nor a boolean, with its place in case it had to be one."""

    text: str
    file: str
    line: int


def bare_id(reference: str) -> str:
    """An id without the marks that RDF puts before it: `#`, `urn:uuid:` and one underscore."""
    text = reference.rpartition("#")[2].strip()
    return (text[9:] if text[:9].lower() == "urn:uuid:" else text).removeprefix("_")


def key_of(reference: str) -> str:
    """What every spelling of one id has in common."""
    text = bare_id(reference)
    return sys.intern(text.lower() if len(text) == 36 and _UUID.fullmatch(text) else text)


@dataclass(slots=True, eq=False)
class Record:
    """An object. Properties go by their own name, without the class that declares them."""

    key: str
    kind: str
    """Its class."""
    about: str
    """How another file refers to it."""
    file: str
    line: int
    values: dict[str, Any] = field(default_factory=dict)
    in_ssh: bool = False
    """Whether an SSH file describes it."""

    @property
    def id(self) -> str:
        """Its mRID."""
        return self.values.get("mRID") or bare_id(self.about)

    @property
    def name(self) -> str | None:
        return self.values.get("name")

    def __str__(self) -> str:
        named = self.name and self.name != self.id
        return f"{self.kind} '{self.name}' ({self.id})" if named else f"{self.kind} {self.id}"

    def number(self, name: str) -> float | None:
        value = self.values.get(name)
        if value is None or type(value) is float:
            return value
        raise self._unreadable(name, "a number", "Write it with a decimal point and no unit.")

    def first_number(self, *names: str) -> float | None:
        """The first of these properties that is stated."""
        return next((self.number(name) for name in names if name in self.values), None)

    def required(self, name: str) -> float:
        value = self.number(name)
        if value is None:
            raise self.error("missing_value", f"has no {name}.", "Export it with that property.", name)
        return value

    def complex(self, real: str, imaginary: str) -> complex:
        """Two properties as one number, with zero for any that is absent."""
        return complex(self.number(real) or 0.0, self.number(imaginary) or 0.0)

    def flag(self, name: str) -> bool | None:
        value = self.values.get(name)
        if value is None or value in (0, 1):
            return None if value is None else bool(value)
        raise self._unreadable(name, "true or false", "Write true or false.")

    def choice(self, name: str) -> str:
        """The member of an enumeration, such as `ABC` for `PhaseCode.ABC`. Empty if absent."""
        value = self.values.get(name, "")
        return str(value.text if isinstance(value, Text) else value).rpartition(".")[2]

    def error(self, code: str, cause: str, fix: str, column: str | None = None) -> InputError:
        """An error whose `cause` goes on from the object's class and name."""
        return InputError.of(
            code, f"{self} {cause}", fix, file=self.file, row=self.line, column=column, element=self.id
        )

    def _unreadable(self, name: str, expected: str, fix: str) -> InputError:
        value = self.values[name]
        text, file, line = value if isinstance(value, Text) else (str(value), self.file, self.line)
        cause = f"{self} has '{text[:60]}' where {expected} belongs."
        return InputError.of("bad_value", cause, fix, file=file, row=line, column=name, element=self.id)
