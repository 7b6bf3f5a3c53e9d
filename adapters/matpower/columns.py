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

# The later columns, which results and optimal power flows use.
LATER_COLUMNS = {
    "bus": "LAM_P LAM_Q MU_VMAX MU_VMIN",
    "gen": "PMAX PMIN PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF "
    "MU_PMAX MU_PMIN MU_QMAX MU_QMIN",
    "branch": "ANGMIN ANGMAX PF QF PT QT MU_SF MU_ST MU_ANGMIN MU_ANGMAX",
}
_COST_COLUMNS = ["MODEL", "STARTUP", "SHUTDOWN", "NCOST", "COST"]
_NUMBERED = (
    ["PQ", "PV", "REF", "NONE"],
    ["PW_LINEAR", "POLYNOMIAL"],
    _COST_COLUMNS,
    *([*COLUMNS[table], *later.split()] for table, later in LATER_COLUMNS.items()),
)
# What `define_constants` sets.
NAMED_NUMBERS = {name: number for names in _NUMBERED for number, name in enumerate(names, start=1)}
# What MATPOWER's functions of these names return first.
INDEX_NAMES = {
    "idx_bus": ["PQ", "PV", "REF", "NONE", *COLUMNS["bus"]],
    "idx_gen": COLUMNS["gen"],
    "idx_brch": COLUMNS["branch"],
    "idx_cost": ["PW_LINEAR", "POLYNOMIAL", *_COST_COLUMNS],
}
