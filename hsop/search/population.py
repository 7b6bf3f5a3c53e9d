"""Points of a search space, with the candidates that they stand for and their scores."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hsop.kernels.evaluate import SAME_VIOLATION
from hsop.kernels.layout import Array, Candidate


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


def ranking(scores: Array) -> Array:
    """Indices from best to worst: feasibility first, then cost."""
    return np.lexsort((scores["cost"], np.ceil(scores["violation"] / SAME_VIOLATION)))


def better(scores: Array, others: Array) -> Array:
    """Where a score beats its counterpart, by the order of `ranking`."""
    gap = np.ceil(scores["violation"] / SAME_VIOLATION) - np.ceil(others["violation"] / SAME_VIOLATION)
    return (gap < 0) | ((gap == 0) & (scores["cost"] < others["cost"]))


@dataclass(frozen=True)
class Population:
    """Row `i` of each part belongs to member `i`."""

    points: Array
    candidates: Candidate
    scores: Array

    def __len__(self) -> int:
        return len(self.scores)

    def __getitem__(self, rows: Array | slice | list[int]) -> "Population":
        return Population(self.points[rows], take(self.candidates, rows), self.scores[rows])

    def __add__(self, other: "Population") -> "Population":
        scores = np.concatenate((self.scores, other.scores), dtype=self.scores.dtype)
        return Population(
            np.vstack((self.points, other.points)), join((self.candidates, other.candidates)), scores
        )

    def put(self, rows: Array, members: "Population") -> "Population":
        """A copy with `members` in these rows."""
        changed = self[np.arange(len(self))]
        changed.points[rows], changed.scores[rows] = members.points, members.scores
        for part, new in zip(changed.candidates, members.candidates, strict=True):
            part[rows] = new
        return changed

    @cached_property
    def identities(self) -> list[bytes]:
        """Equal for members that are the same plan."""
        return identities(self.candidates)

    def best(self) -> "Population":
        """The best member alone."""
        return self[ranking(self.scores)[:1]]

    def distinct_ranking(self) -> Array:
        """Indices from best to worst, with each plan once."""
        first: dict[bytes, int] = {}
        for row in ranking(self.scores).tolist():
            first.setdefault(self.identities[row], row)
        return np.array(list(first.values()), int)
