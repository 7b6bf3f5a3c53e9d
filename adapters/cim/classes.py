"""The classes of conducting equipment that are understood."""

from schemas.feeder import SwitchKind

SWITCHES: dict[str, SwitchKind] = {
    "Breaker": "breaker",
    "DisconnectingCircuitBreaker": "breaker",
    "Recloser": "recloser",
    "LoadBreakSwitch": "load_break",
    "Sectionaliser": "sectionaliser",
    "Switch": "switch",
    "ProtectedSwitch": "switch",
    "Disconnector": "disconnector",
    "GroundDisconnector": "disconnector",
    "Fuse": "fuse",
    "Jumper": "jumper",
}
LINES = ("ACLineSegment", "SeriesCompensator", "EquivalentBranch")
TRANSFORMERS = ("PowerTransformer", "TransformerTank")
CONSUMERS = ("EnergyConsumer", "ConformLoad", "NonConformLoad", "StationSupply")
# Each class that takes or gives power, and the SSH properties that say how much.
INJECTIONS: dict[str, tuple[str, str]] = {
    **dict.fromkeys(CONSUMERS, ("EnergyConsumer.p", "EnergyConsumer.q")),
    **dict.fromkeys(
        ("SynchronousMachine", "AsynchronousMachine"), ("RotatingMachine.p", "RotatingMachine.q")
    ),
    **dict.fromkeys(("VsConverter", "CsConverter"), ("ACDCConverter.p", "ACDCConverter.q")),
    "PowerElectronicsConnection": ("PowerElectronicsConnection.p", "PowerElectronicsConnection.q"),
    "EnergySource": ("EnergySource.activePower", "EnergySource.reactivePower"),
    "EquivalentInjection": ("EquivalentInjection.p", "EquivalentInjection.q"),
    "ExternalNetworkInjection": ("ExternalNetworkInjection.p", "ExternalNetworkInjection.q"),
    "StaticVarCompensator": ("", "StaticVarCompensator.q"),
}
SHUNTS = ("LinearShuntCompensator", "NonlinearShuntCompensator", "ShuntCompensator", "EquivalentShunt")
CONNECTORS = ("BusbarSection", "Junction", "Connector")
# These carry no current in a balanced steady state.
EARTHING = ("Ground", "GroundingImpedance", "PetersenCoil", "EarthFaultCompensator", "SurgeArrester")

UNDERSTOOD = frozenset((*SWITCHES, *LINES, *TRANSFORMERS, *INJECTIONS, *SHUNTS, *CONNECTORS, *EARTHING))
