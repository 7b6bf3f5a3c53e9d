"""Lists of ids in one text, as `--lock A,B` gives them."""

from schemas import Feeder, Study

# By section of the study: its list of ids, and the tables whose ids these are.
_LISTS = {
    "scope": ("locked", ("branches", "transformers", "switches")),
    "outages": ("elements", ("branches", "transformers")),
    "capacity": ("buses", ("buses",)),
}


def split_id_lists(study: Study, feeder: Feeder) -> Study:
    """The study with its ids parted at commas. Only the feeder can tell that "Mill Rd, north" is one id."""
    changed = {}
    for section, settings in study:
        if section in _LISTS:
            field, tables = _LISTS[section]
            ids = {part.id for table in tables for part in getattr(feeder, table)}
            listed = tuple(id_ for text in getattr(settings, field) for id_ in _split(text, ids))
            changed[section] = settings.model_copy(update={field: listed})
    return study.model_copy(update=changed)


def _split(text: str, ids: set[str]) -> list[str]:
    """Takes the longest id at the start of the text, or else all up to the first comma, and so on."""
    if text in ids:
        return [text]
    pieces, found = text.split(","), []
    most_pieces = 1 + max((id_.count(",") for id_ in ids), default=0) if len(pieces) > 1 else 1
    while pieces:
        counts = range(most_pieces, 1, -1)
        count = next((count for count in counts if ",".join(pieces[:count]).strip() in ids), 1)
        found.append(",".join(pieces[:count]).strip())
        del pieces[:count]
    return [id_ for id_ in found if id_]
