"""The columns of MATPOWER's case format, version 2."""

# The leading columns of each table: all that a power flow reads.
COLUMNS = {
    "bus": "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN".split(),  # noqa: SIM905
    "gen": ["GEN_BUS", "PG", "QG", "QMAX", "QMIN", "VG", "MBASE", "GEN_STATUS"],
    "branch": "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS".split(),  # noqa: SIM905
    "dcline": ["F_BUS", "T_BUS", "BR_STATUS"],
}
# Infinity here means no limit.
LIMITS = {"VMAX", "VMIN", "RATE_A", "QMAX", "QMIN"}
UNUSED = {"VM", "ZONE", "MBASE", "RATE_B", "RATE_C"}

PQ, PV, REF, ISOLATED = 1, 2, 3, 4

# What MATPOWER's functions of these names return first.
INDEX_NAMES = {
    "idx_bus": ["PQ", "PV", "REF", "NONE", *COLUMNS["bus"]],
    "idx_gen": COLUMNS["gen"],
    "idx_brch": COLUMNS["branch"],
}
