"""Which nodes hang together."""

from collections.abc import Hashable, Iterable, Sequence


class Groups:
    """Disjoint sets, in which anything not yet joined stands alone."""

    def __init__(self, links: Iterable[Sequence[Hashable]]) -> None:
        self._parent: dict[Hashable, Hashable] = {}
        for link in links:
            for other in link[1:]:
                self._parent[self.of(other)] = self.of(link[0])

    def of(self, member: Hashable) -> Hashable:
        """What stands for the member's group."""
        parent = self._parent
        while (above := parent.get(member, member)) != member:
            parent[member] = parent.get(above, above)
            member = parent[member]
        return member
