"""Switch states and SOPs, as arrays."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hsop.model.arrays import NONE, Array, fields

SOP = fields(edge="i8", rating="f8", at_to_end="?", installed="?")


class Candidate(NamedTuple):
    """Switch states and SOPs. With one more leading axis, a population of them."""

    closed: Array  # [edge]
    sops: Array  # [slot]
    set_points: Array  # [period, slot, 3]: power through the DC link, and reactive power taken at each end


def take(candidates: Candidate, rows: Array | slice | list[int]) -> Candidate:
    """Copies of some members."""
    return Candidate(*(np.array(part[rows]) for part in candidates))


def join(groups: Sequence[Candidate]) -> Candidate:
    """Several populations of candidates as one."""
    # Without the type, numpy would repack the records, and kernels would be compiled again for them.
    return Candidate(*(np.concatenate(parts, dtype=parts[0].dtype) for parts in zip(*groups, strict=True)))


def identities(candidates: Candidate) -> list[bytes]:
    """Equal for members with the same switch states and SOPs, whatever their slots and set-points."""
    sops = candidates.sops
    placed = sops["edge"] >= 0
    marks = np.sort(placed * (2 * sops["edge"] + sops["at_to_end"] + 1 + 1j * sops["rating"]), axis=1)
    rows = np.hstack((np.packbits(candidates.closed, axis=1), marks.view(np.uint8)))
    return [row.tobytes() for row in rows]


def terminal_injections(set_points: Array, loss_share: float) -> Array:
    """From set-points to the complex power that each SOP injects at its `from` and `to` terminals."""
    active, reactive, rest = set_points[..., :1] * (1, -1), set_points[..., 1:], 1 - loss_share**2
    apparent = (loss_share * active + np.sqrt(active**2 + rest * reactive**2)) / rest
    return -(active + loss_share * apparent) - 1j * reactive


def with_an_sop_turned(plans: Candidate) -> Candidate:
    """Each plan once for each of its new SOPs, with that one at the other end of its branch."""
    rows, slots = np.nonzero(new_sops(plans.sops))
    turned = take(plans, rows)
    turned.sops["at_to_end"][np.arange(len(rows)), slots] ^= True
    return turned


def new_sops(sops: Array) -> Array:
    """Which slots hold an SOP that is yet to be built."""
    return (sops["edge"] != NONE) & ~sops["installed"]
