"""Valid profiles with random damage give periods or findings, and never a traceback."""

import random

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from adapters.profiles import profiles_from_parquet, profiles_to_parquet, read_profiles
from schemas.findings import InputError
from schemas.reading import InputSettings
from tests.profiles.conftest import make_feeder
from tests.tables.damage import damaged

FEEDER = make_feeder([{"id": "7", "p_kw": 100, "q_kvar": 50}])
FILES = [
    "time,7\n2026-06-17T12:00:00+02:00,1\n2026-06-17T13:00:00+02:00,0.5\nTotal,1.5\n",
    "Time (CET),7,7\n,kW,kvar\n"
    "25 Oct 2026 2:00 AM,90,9\n25 Oct 2026 2:00 AM,80,8\n25 Oct 2026 3:00 AM,70,7\n",
    "Datum;von;bis;7 [kWh]\n"
    "29.03.2026;01:30;01:45;20,5\n29.03.2026;01:45;03:00;21\n29.03.2026;03:00;03:15;9\n",
    "year,month,day,hour,minute,7\n2026,6,17,0,0,1\n2026,6,17,0,30,1\n",
    "date,period,7\n" + "".join(f"6/17/26,{number},1\n" for number in range(1, 25)),
    "hour,7\n1,1\n2,1\n",
    "timestamp,id,value,unit,duration_h\n1781697600,7,90,kW,1\n1781697600,7,9,kvar,1\n",
    "time,id,p_kw,q_kvar\n46190.5,7,90,9\n46190.75,7,80,8\n202606180000,7,70,7\n",
]


def read_damaged(path, text, seed, zone):
    path.write_bytes(damaged(text, random.Random(seed)).encode())
    try:
        profiles, _ = read_profiles(path, FEEDER, InputSettings(time_zone=zone))
    except InputError as refusal:
        assert any(finding.severity == "error" and finding.fix for finding in refusal.findings)
    else:
        assert np.isfinite(profiles.values).all() and (profiles.hours > 0).all()
        assert profiles_from_parquet(profiles_to_parquet(profiles)).times == profiles.times


@settings(max_examples=300)
@given(text=st.sampled_from(FILES), seed=st.integers(0, 2**32), zone=st.sampled_from([None, "Europe/Berlin"]))
def test_what_is_still_read_is_a_run_of_periods(tmp_path_factory, text, seed, zone):
    read_damaged(tmp_path_factory.mktemp("meters") / "profiles.csv", text, seed, zone)
