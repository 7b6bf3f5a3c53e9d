"""Valid tables with random damage give a feeder or findings, and never a traceback."""

import random

from hypothesis import given, settings
from hypothesis import strategies as st

from adapters import read_feeder
from adapters.tables import write_feeder
from schemas import InputError
from tests.tables.damage import damaged

TABLES = {
    "buses": "id,vn_kv,P,earthed\n,kV,kW,\n7,20,0,no\n8,20,100,no\n9,20,50,no\n10,0.4,5,no\n11,20,0,yes\n",
    "sources": "id,bus,vm_pu,short_circuit_mva,short_circuit_rx\nS,7,1.02,250,0.1\n",
    "branches": "id,from_bus,to_bus,R (Ω/km),x_ohm,type,length_km,closed,failures_per_year,repair_h\n"
    "L1,7,8,0.2,0.3,,2,yes,0.1,5\nL2,8,9,,,cable,1.5,yes,0.1,5\nL3,7,9,,,cable,1,no,0.1,5\n",
    "line_types": "id;r_ohm_per_km;x_ohm_per_km;c_nf_per_km;max_i_a\ncable;0,2;0,1;250;300\n",
    "switches": "id,bus,to_bus,element,kind,closed,switching_h,short_circuit_ka,tagged_out\n"
    "B,7,,L1,breaker,1,0.5,16,0\nD,9,11,,disconnector,0,1,,1\n",
    "transformers": "id,from_bus,to_bus,sn_mva,vn_from_kv,vn_to_kv,r_percent,x_percent,target_vm_pu,"
    "dead_band_pu,position,min_position,max_position,tap_step_percent\n"
    "T,9,10,0.4,20,0.4,1,4,1,0.03,0,-4,4,2.5\n",
    "loads": "id,bus,p_mw,q_kvar,const_z_p_percent,customers\nH,10,0.1,20,40,12\n",
    "generators": "id,bus,p_kw,curve_vm_pu,curve_q_kvar,min_q_kvar,max_q_kvar\n"
    "G,8,90,0.95 1.05,30 -30,-40,40\n",
    "shunts": "id,bus,q_kvar,step_kvar,position,max_position,target_vm_pu,dead_band_pu\n"
    "C,9,-50,-50,1,3,1,0.04\n",
}


def saved(folder, tables):
    for name, text in tables.items():
        (folder / f"{name}.csv").write_bytes(text.encode())
    return folder


def test_the_sound_tables_read_and_are_written_back_whole(tmp_path):
    reading = read_feeder(saved(tmp_path, TABLES))
    assert [finding for finding in reading.findings if finding.severity != "info"] == []
    write_feeder(reading.feeder, tmp_path / "out")
    assert read_feeder(tmp_path / "out").feeder == reading.feeder


def read_damaged(folder, name, seed):
    try:
        feeder = read_feeder(
            saved(folder, TABLES | {name: damaged(TABLES[name], random.Random(seed))})
        ).feeder
    except InputError as refusal:
        assert any(finding.severity == "error" and finding.fix for finding in refusal.findings)
    else:
        write_feeder(feeder, folder / "out")
        assert read_feeder(folder / "out").feeder == feeder


@settings(max_examples=200)
@given(name=st.sampled_from(list(TABLES)), seed=st.integers(0, 2**32))
def test_what_is_still_read_can_be_written_back(tmp_path_factory, name, seed):
    read_damaged(tmp_path_factory.mktemp("grid"), name, seed)
