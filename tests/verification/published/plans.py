from schemas.feeder import Bus, Feeder, Generator, Load, Source
from tests.verification.plans import CONTROLLED, cable, hourly_profiles
from tests.verification.published import worked_out

UNCHECKED = {
    "Outcome.findings": "They are words, many about the input files, which verification does not read.",
    "Outcome.convergence": "It records the search, not the grid.",
    "Outcome.evaluations": "It records the search, not the grid.",
    "Outcome.search_seconds": "It records the search, not the grid.",
    "Outcome.stopped_early": "It records the search, not the grid.",
    "Plan.verification": "Verification writes it.",
    "Plan.reason": "It is words, made from figures that are checked.",
    "Step.note": "It is words. An unsafe step must have some.",
    "Violation.out_of_reach": "It speaks of every other switch state, so only another search could check it.",
}

# As it stands, `c` is fed the long way round and lies below 0.97 pu.
LOOP = Feeder(
    name="loop",
    buses=[Bus(id=name, vn_kv=11) for name in "sabc"],
    sources=[Source(id="s", bus="s", short_circuit_mva=150)],
    branches=[
        cable("sa", "sa", r_ohm=1.2),
        cable("ab", "ab"),
        cable("bc", "bc").model_copy(update={"name": "Mill lane"}),
        cable("tie", "sc", r_ohm=1.2, closed=False).model_copy(update={"name": "Bridge"}),
    ],
    loads=[
        Load(id=bus, bus=bus, p_kw=p_kw, q_kvar=p_kw / 3)
        for bus, p_kw in zip("abc", (900, 500, 900), strict=True)
    ],
    generators=[Generator(id="pv", bus="b", p_kw=100)],
)
DAY = hourly_profiles(LOOP, [(0.3, 1), (1, 0), (0.6, 9)])
CHEAP_SOPS = {
    "sops": 1,
    "converter_loss": 0.001,
    "economics": {"capital_per_kva": 0.1, "upkeep_per_kva_year": 0.01},
}


def results():
    yield worked_out(LOOP, vmin=0.97)
    yield worked_out(LOOP, vmin=0.97, switching={"close_loops": False})
    yield worked_out(LOOP, vmin=0.97, switching={"max_loading_percent": 10})
    yield worked_out(LOOP, vmin=0.995)
    yield worked_out(LOOP, **CHEAP_SOPS)
    yield worked_out(LOOP, sites={"installed": [{"site": "tie", "rating_mva": 1}]})
    yield worked_out(LOOP, DAY, vmin=0.97)
    yield worked_out(LOOP, kind="pareto", vmin=0.9)
    yield worked_out(CONTROLLED)
