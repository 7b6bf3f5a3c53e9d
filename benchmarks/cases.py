"""The feeders and studies that are measured, with the least loss known for each."""

import sys
import time
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import hsop
from adapters.inputs import bundled_names, read_feeder
from schemas import Feeder, Study

REFERENCE = Path(__file__).resolve().parents[2] / "shared"
"""Holds the feeders whose licences keep them out of hsop, under `feeders/`."""

STUDIES: dict[str, dict[str, Any]] = {
    "case 2": {"sops": 0, "vmin": 0.9},
    "case 3": {"sop_model": "ideal", "reconfigure": False},
    "case 4": {"sop_model": "ideal"},
    "physical": {},
}


class Target(NamedTuple):
    """A study of a feeder, and the loss to reach on 9 seeds of 10."""

    feeder_name: str
    label: str
    settings: dict[str, Any]
    loss_kw: float
    tolerance: float = 0.002

    def study(self, **changes: Any) -> Study:
        return Study(**self.settings | changes)


def _textbook(name: str, sops: int, losses_kw: tuple[float, ...]) -> list[Target]:
    return [
        Target(name, label, {"sops": sops} | settings, loss_kw)
        for (label, settings), loss_kw in zip(STUDIES.items(), losses_kw, strict=True)
    ]


TARGETS = {
    (target.feeder_name, target.label): target
    for target in (
        *_textbook("ieee33", 2, (139.551, 86.935, 70.859, 119.610)),
        *_textbook("ieee69", 2, (99.619, 45.941, 32.711, 89.214)),
        *_textbook("ieee118", 5, (869.730, 601.265, 515.289, 752.740)),
        Target("tpc84", "case 2", STUDIES["case 2"], 469.880),
        Target("sweden533", "case 2", {"sops": 0}, 431.670),
        Target("ramirez417", "case 2", STUDIES["case 2"], 581.550, 0.001),
        Target("reds880", "case 2", STUDIES["case 2"], 457.032, 0.001),
        Target("reds10560", "case 2", STUDIES["case 2"], 8895.896, 0.001),
    )
}


@cache
def available(name: str) -> bool:
    """Whether a feeder is at hand. If not, it says so once."""
    found = name in bundled_names() or (REFERENCE / "feeders" / name).is_dir()
    if not found:
        print(f"Skipping {name}, which is not in ../shared/feeders.", file=sys.stderr)
    return found


@cache
def load(name: str) -> Feeder:
    return read_feeder(name if name in bundled_names() else REFERENCE / "feeders" / name).feeder


def solve_seconds(feeder: Feeder, *studies: Study, rounds: int = 2) -> np.ndarray:
    """A row for each study: the least time of its search, and of all of `hsop.solve`. They take turns."""

    def timed(study: Study) -> tuple[float, float]:
        started = time.perf_counter()
        return hsop.solve(feeder, study).search_seconds, time.perf_counter() - started

    return np.min([[timed(study) for study in studies] for _ in range(rounds + 1)], axis=0)
