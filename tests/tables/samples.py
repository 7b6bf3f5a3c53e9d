BUSES = """id,name,vn_kv,p_kw,q_kvar,source_vm_pu
007,Mühle,12.66,0,0,1.02
7,Süd,12.66,1200.5,60,
B3,Ost,12.66,90,-40.25,
"""
BRANCHES = """id,from_bus,to_bus,r_ohm,x_ohm,closed
1,007,7,0.0922,0.047,1
2,7,B3,1.493,0.2511,1
3,007,B3,2,2,0
"""
CLEAN = {"buses.csv": BUSES, "branches.csv": BRANCHES}


def changed(change):
    """Both files, each changed by a function."""
    return {name: change(text) for name, text in CLEAN.items()}


def replaced(old, new):
    assert old in BUSES + BRANCHES
    return changed(lambda text: text.replace(old, new))


def continental(text):
    return text.replace(",", ";").replace(".", ",")
