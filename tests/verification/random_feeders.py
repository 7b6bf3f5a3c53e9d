"""Random feeders with all that is awkward: impedances near zero, taps, shifts, sources and dead parts."""

import random

from schemas.feeder import Branch, Bus, Feeder, Generator, Load, Shunt, Source, Switch, Transformer

IMPEDANCES_OHM = [
    0.9 + 0.6j,
    0.3 + 0.4j,
    1.5 + 0.5j,
    0.6 + 0.2j,
    0.7,
    0.5j,
    0.4 - 0.1j,
    1e-6 + 1e-6j,
    1e-10,
    0,
]


def random_feeder(seed):
    """Two substations with a tree below each, and ties of every kind of switch."""
    draw = random.Random(seed)
    nodes = [f"n{index}" for index in range(draw.randint(6, 14))]
    tables = {name: [] for name in ("branches", "switches", "transformers", "sources", "buses")}
    for node in nodes[:2]:
        _add_substation(tables, draw, node)
    for index, node in enumerate(nodes[2:], 2):
        _connect(tables, draw, f"e{index}", [draw.choice(nodes[:index]), node], closed=True)
    for index in range(draw.randint(1, 3)):
        _connect(tables, draw, f"tie{index}", draw.sample(nodes, 2), closed=False)
    tables["buses"] += [Bus(id=node, vn_kv=20) for node in nodes] + [
        Bus(id="old", vn_kv=20, in_service=False)
    ]
    tables["branches"].append(Branch(id="old", from_bus=nodes[-1], to_bus="old", r_ohm=1, x_ohm=1, b_us=900))
    return Feeder(
        name=f"random {seed}",
        loads=[Load(id=n, bus=n, p_kw=draw.uniform(0, 1500), q_kvar=draw.uniform(-100, 600)) for n in nodes],
        generators=[Generator(id="wind", bus=draw.choice(nodes), p_kw=draw.uniform(0, 4000))],
        shunts=[Shunt(id="bank", bus=draw.choice(nodes), p_kw=3, q_kvar=-400)],
        **tables,
    )


def _add_substation(tables, draw, node):
    high = f"high {node}"
    tables["buses"].append(Bus(id=high, vn_kv=110))
    tables["sources"].append(
        Source(id=high, bus=high, vm_pu=draw.uniform(1, 1.03), va_degree=draw.uniform(-2, 2))
    )
    for index in range(draw.randint(1, 2)):
        unit = Transformer(
            id=f"t{index} {node}",
            from_bus=high,
            to_bus=node,
            sn_mva=25,
            vn_from_kv=110,
            vn_to_kv=20.4,
            r_percent=0.3,
            x_percent=draw.uniform(8, 12),
            iron_loss_kw=14,
            magnetising_kvar=draw.choice([0, 20]),
            from_tap_ratio=draw.uniform(0.99, 1.01),
            to_tap_ratio=draw.uniform(0.99, 1.01),
            shift_degree=150,
        )
        tables["transformers"].append(unit)
        closed = index == 0 or draw.random() < 0.5
        side = draw.choice([high, node])
        tables["switches"].append(Switch(id=f"q {unit.id}", bus=side, element=unit.id, closed=closed))


def _connect(tables, draw, name, ends, closed):
    draw.shuffle(ends)
    kind = draw.choice(["own switch", "end switches", "end switches", "coupler"])
    if kind == "coupler":
        tables["switches"].append(Switch(id=name, bus=ends[0], to_bus=ends[1], closed=closed, max_i_a=400))
        return
    z_ohm = draw.choice(IMPEDANCES_OHM)
    electrical = {
        "r_ohm": z_ohm.real,
        "x_ohm": z_ohm.imag,
        "b_us": draw.choice([0, 200]),
        "g_us": draw.choice([0, 2]),
    }
    state = {"closed": closed} if kind == "own switch" else {"switchable": False}
    tables["branches"].append(
        Branch(id=name, from_bus=ends[0], to_bus=ends[1], max_i_a=300, **electrical, **state)
    )
    if kind == "end switches":
        tables["switches"].append(Switch(id=f"{name} near", bus=ends[0], element=name, closed=closed))
        tables["switches"].append(Switch(id=f"{name} far", bus=ends[1], element=name))
