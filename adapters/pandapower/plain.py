"""Copies cells and objects out of a net as plain data, so that nothing in it is imported or run."""

import json
import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

# A controller, its Q model, that model's curve, the curve's points, and one point.
OBJECT_DEPTH = 5


def plain_cell(value: Any) -> Any:
    """A cell as a scalar. Objects become None; GeoJSON becomes text."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, str):
        return value if value.isascii() else value.encode(errors="replace").decode()
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, dict) and "coordinates" in value:
        return json.dumps({key: value.get(key) for key in ("coordinates", "type")}, default=str)
    return plain_cell(value.item()) if getattr(value, "shape", None) == () else None


def plain_tree(value: Any, depth: int) -> dict[str, Any]:
    """Mappings within mappings, `depth` deep, with scalars at the bottom."""
    if not isinstance(value, Mapping):
        return {}
    return {
        str(key): plain_tree(item, depth - 1) if depth > 1 else plain_cell(item)
        for key, item in value.items()
        if not str(key).startswith("_")
    }


def plain_object(value: Any, depth: int = OBJECT_DEPTH) -> Any:
    """A controller or a curve, from a file or from memory, as its attributes with its `class`.

    Only pandapower's own classes are copied, since any other may do anything with its attributes.
    """
    if isinstance(value, dict) and "_object" in value:
        return _saved_object(value, depth)
    if (scalar := plain_cell(value)) is not None or not depth:
        return scalar
    if isinstance(value, list | tuple | range) or getattr(value, "ndim", None) == 1:
        return [plain_object(item, depth - 1) for item in value]
    if _is_pandapowers(type(value).__module__) and not isinstance(value, Mapping):
        return _attributes(type(value).__name__, getattr(value, "__dict__", {}), depth)
    return None


def _saved_object(saved: dict[str, Any], depth: int) -> Any:
    module, name, content = str(saved.get("_module")), str(saved.get("_class")), saved["_object"]
    if isinstance(content, str):
        try:
            content = json.loads(content)
        except ValueError:
            return None
    if _is_pandapowers(module):
        return _attributes(name, content, depth) if depth and isinstance(content, dict) else None
    if name == "Series":
        with suppress(KeyError, TypeError):
            content = content["data"]
    return None if isinstance(content, dict) else plain_object(content, depth)


def _is_pandapowers(module: str) -> bool:
    return module.partition(".")[0] == "pandapower"


def _attributes(class_name: str, attributes: Mapping[str, Any], depth: int) -> dict[str, Any]:
    copied = {name: plain_object(value, depth - 1) for name, value in attributes.items()}
    # A spline keeps the arguments of its interpolator here.
    return plain_tree(attributes.get("kwargs"), 1) | copied | {"class": class_name}
