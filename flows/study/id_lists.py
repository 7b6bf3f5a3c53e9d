"""Lists of ids in one text, as `--lock A,B` gives them."""

from schemas import Feeder, Study


def split_id_lists(study: Study, feeder: Feeder) -> Study:
    """The study with its locks parted at commas. Only the feeder can tell that "Mill Rd, north" is one id."""
    ids = {part.id for part in (*feeder.branches, *feeder.transformers, *feeder.switches)}
    locked = tuple(id_ for text in study.scope.locked for id_ in _split(text, ids))
    return study.model_copy(update={"scope": study.scope.model_copy(update={"locked": locked})})


def _split(text: str, ids: set[str]) -> list[str]:
    """Takes the longest id at the start of the text, or else all up to the first comma, and so on."""
    pieces, found = text.split(","), []
    most_pieces = 1 + max((id_.count(",") for id_ in ids), default=0) if len(pieces) > 1 else 1
    while pieces:
        counts = range(most_pieces, 1, -1)
        count = next((count for count in counts if ",".join(pieces[:count]).strip() in ids), 1)
        found.append(",".join(pieces[:count]).strip())
        del pieces[:count]
    return [id_ for id_ in found if id_]
