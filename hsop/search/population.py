"""Points of a search space, with the candidates that they stand for and their scores."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, identities, join, take
from hsop.solver import ranking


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
