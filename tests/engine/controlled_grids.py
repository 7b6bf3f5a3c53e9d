"""Voltage controls, drawn from a seed and put on any feeder."""

import random

KINDS = ("taps", "continuous", "banks", "zip", "holding", "q_of_u", "cos_phi")


def with_controls(feeder, seed, kinds=KINDS, share=0.6):
    """Each kind of control goes on about this share of what could have it."""
    rng = random.Random(seed)
    kinds = [kind for kind in kinds if rng.random() < share] or [rng.choice(kinds)]
    buses = [load.bus for load in feeder.loads if load.p_kw >= 200] or [feeder.loads[0].bus]
    tables = feeder.model_dump()
    continuous = "continuous" in kinds and ("taps" not in kinds or rng.random() < 0.5)
    if continuous or "taps" in kinds:
        # Tap changers in parallel share their settings, or they would drive each other apart.
        tap = _tap(rng) | {"tap_continuous": continuous}
        for each in tables["transformers"]:
            each |= tap if each["vn_from_kv"] > 100 or rng.random() < 0.5 else {}
    for each in (*tables["loads"], *tables["generators"]) if "zip" in kinds else ():
        each |= {f"const_{law}_{power}_percent": rng.uniform(0, 50) for law in "zi" for power in "pq"}
    if "banks" in kinds:
        tables["shunts"] = [*tables["shunts"], {"id": "bank", "bus": rng.choice(buses), **_bank(rng)}]
    units = [(kind, bus) for kind in kinds if kind in _UNITS for bus in rng.sample(buses, min(2, len(buses)))]
    tables["generators"] = [
        *tables["generators"],
        *(
            {"id": f"{kind}@{bus}", "bus": bus, "p_kw": rng.uniform(100, 1200), **_UNITS[kind](rng, buses)}
            for kind, bus in units
        ),
    ]
    return type(feeder).model_validate(tables)


def _tap(rng):
    return {
        "target_vm_pu": rng.uniform(0.99, 1.04),
        "dead_band_pu": 0.02,
        "position": rng.randint(-2, 2),
        "min_position": -rng.choice((3, 9)),
        "max_position": rng.choice((3, 9)),
        "tap_side": rng.choice(("from", "to")),
        "tap_step_percent": rng.choice((1.5, 1.0, -1.25)),
    }


def _bank(rng):
    sections = rng.randint(0, 2)
    sizes = {"step_kvar": -200, "step_kw": 1, "q_kvar": -200 * sections, "p_kw": sections}
    band = {"target_vm_pu": rng.uniform(0.98, 1.03), "dead_band_pu": 0.015}
    return sizes | band | {"position": sections, "max_position": 6}


def _holding(rng, _buses):
    most_kvar = rng.choice((200, 1000, 3000))
    return {"target_vm_pu": rng.uniform(0.98, 1.03), "min_q_kvar": -most_kvar, "max_q_kvar": most_kvar}


def _q_of_u(rng, buses):
    middle, slope_pu, most_kvar = rng.uniform(0.98, 1.02), rng.choice((0.004, 0.03)), rng.uniform(200, 900)
    return {
        "curve_vm_pu": [middle + offset for offset in (-0.005 - slope_pu, -0.005, 0.005, 0.005 + slope_pu)],
        "curve_q_kvar": [most_kvar, 0, 0, -most_kvar],
        "max_q_kvar": rng.choice((None, 300)),
        "controlled_bus": rng.choice((None, None, None, rng.choice(buses))),
    }


def _cos_phi(rng, _buses):
    return {"curve_p_kw": [0, 500, 1000], "curve_cos_phi": [rng.choice((1, 0.95)), 1, -0.9]}


_UNITS = {"holding": _holding, "q_of_u": _q_of_u, "cos_phi": _cos_phi}
