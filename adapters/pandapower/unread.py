"""Names what a net holds that reading has not used, so that nothing vanishes without a word."""

from collections.abc import Collection

from adapters.pandapower.importer import Importer, Remark
from adapters.pandapower.read_connections import SWITCH_R_OVER_X
from schemas.findings import Finding

CONVERTER_TABLES = {"svc", "ssc", "tcsc", "vsc", "vsc_stacked", "vsc_bipolar", "b2b_vsc", "bi_vsc"}
# Options that change what `runpp` finds, with the values that hsop keeps to.
MODEL_OPTIONS = {
    "trafo_model": "t",
    "trafo_loading": "current",
    "trafo3w_losses": "hv",
    "switch_rx_ratio": SWITCH_R_OVER_X,
    "calculate_voltage_angles": True,
    "consider_line_temperature": False,
    "tdpf": False,
    "distributed_slack": False,
    "enforce_p_lims": False,
    "neglect_open_switch_branches": False,
}
# pandapower fills these in by itself, and they say nothing that the columns which are read do not.
BOOKKEEPING = {"type", "std_type", "slack_weight", "current_source", "hsop_id"}

UNSUPPORTED: Remark = (
    "error",
    "unsupported_equipment",
    "hsop has no model of these converters",
    "Take them out of service, and enter what they feed in as static generators.",
)
UNKNOWN_EQUIPMENT: Remark = (
    "warning",
    "unknown_table",
    "These stand in a table that pandapower's power flow ignores, and so does hsop",
    "Move them to one of pandapower's own tables if they carry power.",
)
OPTIONS: Remark = (
    "warning",
    "options_ignored",
    "pandapower's defaults are used in place of these user_pf_options",
    None,
)


def note_the_rest(importer: Importer, read_tables: Collection[str]) -> None:
    """Add findings for the tables, columns and options that were not read."""
    document = importer.document
    consulted = {table for table, _ in document.read_columns}
    unused = list(document.other_data)
    for table in sorted(document.tables.keys() - {*read_tables, *consulted}):
        rows = document.rows(table)
        live = [f"{table}:{index}" for index, cells in rows.items() if cells.get("in_service") is not False]
        is_equipment = next(iter(rows.values())).keys() & {"bus", "from_bus", "hv_bus"}
        if live and (table in CONVERTER_TABLES or is_equipment):
            for element in live:
                importer.remark_on(UNSUPPORTED if table in CONVERTER_TABLES else UNKNOWN_EQUIPMENT, element)
        else:
            unused.append(table)
    for option, default in MODEL_OPTIONS.items():
        if document.options.get(option, default) != default:
            importer.remark_on(OPTIONS, option)
    columns = [f"{table} ({names})" for table in read_tables if (names := _unused_columns(importer, table))]
    for code, noun, listed in ("unused_table", "tables", unused), ("unused_column", "columns", columns):
        if listed:
            cause = f"These {noun} take no part in the study: {', '.join(listed)}."
            importer.builder.findings.append(
                Finding(severity="info", code=code, cause=cause, file=importer.file)
            )


def _unused_columns(importer: Importer, table: str) -> str:
    document = importer.document
    if table == "controller":
        return ""
    filled = {column for cells in document.rows(table).values() for column, value in cells.items() if value}
    return ", ".join(
        sorted(name for name in filled - BOOKKEEPING if (table, name) not in document.read_columns)
    )
