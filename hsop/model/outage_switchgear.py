"""What each switch can do after a fault, and how long it takes."""

from dataclasses import dataclass, replace

import numpy as np

from hsop.model.arrays import Array
from hsop.model.network import Network, Part
from hsop.model.scope import permitted_edges
from hsop.model.topology import named_edges, short_of_phases
from hsop.model.work_zones import held_for_work
from schemas.feeder import Branch, Switch
from schemas.outages import OutageSettings
from schemas.study import Study

PROTECTIVE_KINDS = ("breaker", "recloser", "fuse")


@dataclass(frozen=True)
class Switchgear:
    """Every array runs over the network's edges."""

    protects: Array
    """Breakers, reclosers and fuses, which clear a fault whatever the study says."""
    recloses: Array
    """What can be closed again after it has tripped."""
    isolates: Array
    """What may be opened around a fault. The section is dead by then, so disconnectors count too."""
    parts_itself: Array
    """Branches that are their own switch, and are opened when they fail."""
    resupplies: Array
    """What may be operated after isolation."""
    remote: Array
    hours: Array
    """From the fault until the switch has been operated."""

    def without_a_crew(self) -> "Switchgear":
        """What the control room can do alone."""
        masks = ("recloses", "isolates", "parts_itself", "resupplies")
        return replace(self, **{name: getattr(self, name) & self.remote for name in masks})


def find_switchgear(network: Network, study: Study) -> Switchgear:
    """Isolation heeds locks and `remote_only`, but is not confined to the study's levels and areas."""
    scope, parts, free = study.scope, network.parts, ~held_for_work(network)
    anywhere = scope.model_copy(update={"levels_kv": (), "areas": ()})
    by_hand = anywhere.model_copy(update={"remote_only": False})
    remote = np.array([isinstance(part, Branch | Switch) and part.remote for part in parts], bool)
    in_reach = remote | (not scope.remote_only)
    off_load = np.array([_is_plain_disconnector(part) for part in parts], bool)
    off_load &= in_reach & ~named_edges(network, scope.locked) & (scope.operable_kinds is None)
    is_branch = np.array([isinstance(part, Branch) for part in parts], bool)
    return Switchgear(
        protects=np.array(
            [isinstance(part, Switch) and part.kind in PROTECTIVE_KINDS for part in parts], bool
        ),
        recloses=in_reach,
        isolates=(permitted_edges(network, anywhere, at_transformers=True) | off_load) & free,
        parts_itself=permitted_edges(network, by_hand) & is_branch & free,
        resupplies=permitted_edges(network, scope, at_transformers=True) & free & ~short_of_phases(network),
        remote=remote,
        hours=np.array([_switching_h(part, study.outages) for part in parts], float),
    )


def _is_plain_disconnector(part: Part) -> bool:
    return isinstance(part, Switch) and part.kind == "disconnector" and part.switchable is None


def _switching_h(part: Part, settings: OutageSettings) -> float:
    if isinstance(part, Switch) and part.switching_h is not None:
        return part.switching_h
    is_remote = isinstance(part, Branch | Switch) and part.remote
    return settings.remote_switching_h if is_remote else settings.manual_switching_h
