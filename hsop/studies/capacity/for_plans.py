"""What a plan's report says of growth and of reinforcement. In both, all load grows alike."""

from hsop.control import Control
from hsop.model.candidates import Candidate
from hsop.studies.capacity.options import reinforced
from hsop.studies.capacity.rooms import Room, Rooms
from hsop.studies.capacity.what_grows import growth_of
from hsop.studies.conditions import Snapshot
from schemas.capacity import CapacitySettings, Headroom, Way


def room_for_load(conditions: Snapshot, candidate: Candidate | None = None) -> Headroom | None:
    """The growth that a population of one holds, or else the grid as it stands. None if it has no load."""
    rooms = Rooms(conditions, growth_of(conditions, CapacitySettings()))
    if not rooms.growth.most_factor:
        return None
    if candidate is None:
        return rooms.describe(Room(rooms.limit_of(conditions.problem.as_given()), None), "given")
    room = rooms.finish(candidate, steps=False)
    return rooms.describe(room, "sops" if room.new_mva else "switching")


def cheapest_reinforcement(conditions: Snapshot, candidate: Candidate | None = None) -> Headroom | None:
    """The least conductor with which a state without new SOPs keeps its limits today. None if none does.

    Without a `candidate`, the state is the grid as it stands.
    """
    rooms = Rooms(conditions, growth_of(conditions, CapacitySettings()))
    if not rooms.growth.most_factor:
        return None
    as_given = conditions.problem.as_given()
    room = rooms.finish(candidate, steps=False) if candidate else Room(rooms.limit_of(as_given), None)
    found = reinforced(rooms, room, rooms.growth.today, Control())
    switches = conditions.problem.count_ops(room.limit.state.closed[0])
    way: Way = "switching_and_reinforcement" if switches else "reinforcement"
    return rooms.describe(found, way) if found else None
