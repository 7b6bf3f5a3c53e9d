"""What there may be to say of a case."""

from schemas.findings import Severity

# The builder's advice, where its own speaks of CSV columns, ohms or kW.
ADVICE = {
    "no_source": "Give a bus of type 3 a generator in service, or name a bus with --source BUS.",
    "implausible_value:vn_kv": "Check the units: baseKV must be in kV, not volts, and Pd in MW.",
    "implausible_value:p_kw": "Check the units: Pd and Qd must be in MW and Mvar, not per unit.",
    "implausible_value:r_ohm": "Check that r and x are per unit of baseMVA, and that baseMVA is in MVA.",
    "repeated_id": "Give each bus a number of its own.",
}

# Severity, code, what is so of the rows, and what to do.
Remark = tuple[Severity, str, str, str | None]
NO_VOLTAGE: Remark = (
    "warning",
    "nominal_voltage_assumed",
    "baseKV is 0, and is taken as the commonest one given, or else as 10 kV. That changes results in "
    "amperes and ohms, but none in kW or per unit. Buses",
    "Give their baseKV.",
)
PER_PHASE: Remark = (
    "warning",
    "per_phase_values",
    "baseKV is a round voltage over the root of 3, so the case seems to hold the values of one phase. It is "
    "read as MATPOWER reads it, so loads and losses would be a third of the grid's. Buses",
    "Give three-phase power (baseMVA, loads and ratings) and the voltage between phases.",
)
NO_BAND: Remark = (
    "warning",
    "no_voltage_band",
    "Vmin and Vmax are equal, so the study's limits or the default ones are used. Buses",
    None,
)
IDLE_REFERENCE: Remark = (
    "warning",
    "reference_without_generator",
    "A reference bus with no generator in service is no source, as in MATPOWER. Buses",
    "Add a row to mpc.gen if it should be one.",
)
IDLE_TRANSFORMER: Remark = (
    "info",
    "transformer_out_of_service",
    "Transformers with a status of 0 stay out of service in every plan. Branches",
    None,
)
SET_POINTS: Remark = (
    "warning",
    "conflicting_set_points",
    "Generators on one bus have different Vg, and the last one holds, as in MATPOWER. Buses",
    "Give them one Vg.",
)
BUS_TYPE: Remark = ("error", "bad_value", "The bus type is not 1, 2, 3 or 4. Buses", "Give one of these.")
DC_LINE: Remark = (
    "error",
    "unsupported_equipment",
    "hsop has no model of DC lines. Rows of mpc.dcline in service",
    "Set their status to 0, and enter what they carry as loads and generators.",
)


HIGH_IMPEDANCE: Remark = (
    "warning",
    "implausible_impedance",
    "These branches would lose over half of the voltage to the load at one end alone, so r and x may be in "
    "ohms, or Pd and Qd in kW. Branches",
    "Give r and x per unit, which is ohms times baseMVA over baseKV², and power in MW.",
)
