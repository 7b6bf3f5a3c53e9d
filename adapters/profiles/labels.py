"""What the name of a series says: whose it is, and whether it holds factors or power."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from adapters.tables.text import plain

Owner = Literal["profile", "load", "generator", "element"]


class Quantity(NamedTuple):
    """What a series measures. `scale` turns its values into factors, or into kW, kvar, kWh or kvarh."""

    part: Literal["p", "q", "both"]
    kind: Literal["factor", "power", "energy"]
    scale: float = 1.0


FACTOR = Quantity("both", "factor")
_PREFIXES = {"": 1e-3, "k": 1.0, "m": 1e3}
_POWERS = {
    **{f"{prefix}w": Quantity("p", "power", scale) for prefix, scale in _PREFIXES.items()},
    **{f"{prefix}wh": Quantity("p", "energy", scale) for prefix, scale in _PREFIXES.items()},
    **{f"{prefix}var": Quantity("q", "power", scale) for prefix, scale in _PREFIXES.items()},
    **{f"{prefix}varh": Quantity("q", "energy", scale) for prefix, scale in _PREFIXES.items()},
}
QUANTITIES = {
    **dict.fromkeys(("factor", "scale", "scaling", "multiplier", "pu"), FACTOR),
    **dict.fromkeys(("%", "percent"), Quantity("both", "factor", 0.01)),
    **dict.fromkeys(("p_factor", "pload"), Quantity("p", "factor")),
    **dict.fromkeys(("q_factor", "qload"), Quantity("q", "factor")),
    **_POWERS,
    **{f"{quantity.part}_{unit}": quantity for unit, quantity in _POWERS.items()},
}
OWNERS: dict[str, Owner] = {
    **dict.fromkeys(("profile", "profiles"), "profile"),
    **dict.fromkeys(("load", "loads"), "load"),
    **dict.fromkeys(("generator", "generators", "gen", "sgen"), "generator"),
}

KEY_HEADINGS: dict[str, Owner | None] = {
    **dict.fromkeys(("element_id", "element", "mrid"), "element"),
    **{"load_id": "load", "load": "load", "generator_id": "generator", "generator": "generator"},
    **dict.fromkeys(("profile", "profile_name", "profile_id", "id", "name", "series", "variable"), None),
}
# Any other word, such as "export", may change what the numbers mean.
_NEUTRAL_WORDS = re.compile(
    r"value|(re)?active|real|power|energy|(wirk|blind)?(leistung|arbeit)|energie|in|[pq]"
)

_JOINT = r"[\s._:/|(\[-]+"
_QUANTITY = "|".join(word.replace("_", _JOINT) for word in sorted(QUANTITIES, key=len, reverse=True))
_QUANTITY_LAST = re.compile(rf"(?P<name>.+?){_JOINT}(?P<quantity>{_QUANTITY})[)\]]?", re.IGNORECASE)
_QUANTITY_FIRST = re.compile(rf"(?P<quantity>{_QUANTITY}){_JOINT}(?P<name>.+?)[)\]]?", re.IGNORECASE)
_OWNER_FIRST = re.compile(rf"(?P<owner>{'|'.join(OWNERS)})\s*[:./]\s*(?P<name>.+)", re.IGNORECASE)
_LONGEST_LABEL = 300


class Label(NamedTuple):
    """The name of a series, with as much as the file says of its owner and quantity."""

    name: str
    owner: Owner | None = None
    quantity: Quantity | None = None

    def readings(self) -> Iterator["Label"]:
        """The ways to take the name apart, the most literal first, since an id may hold any text."""
        for label in (self, *self._without_quantity()):
            yield label
            if found := _OWNER_FIRST.fullmatch(label.name):
                yield Label(found["name"], OWNERS[plain(found["owner"])], label.quantity)

    def _without_quantity(self) -> Iterator["Label"]:
        if len(self.name) <= _LONGEST_LABEL:
            for pattern in (_QUANTITY_LAST, _QUANTITY_FIRST):
                if found := pattern.fullmatch(self.name):
                    yield Label(
                        found["name"], self.owner, self.quantity or QUANTITIES.get(plain(found["quantity"]))
                    )


def quantity_headed(heading: str) -> Quantity | None:
    """The quantity of a heading that says nothing else, such as `q_kvar` or `Reactive power (kvar)`."""
    return QUANTITIES.get(plain(heading)) or QUANTITIES.get(
        "_".join(word for word in plain(heading).split("_") if not _NEUTRAL_WORDS.fullmatch(word))
    )
