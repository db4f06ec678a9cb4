"""Tells a patch file's format from its content, and hands it to that reader."""

import os
import warnings
from typing import Any

from .._numbers.errors import BezimpWarning
from ..patch import Patch
from ._files import PathLike, errors_at, read_bytes, unzipped
from ._json.reader import holds_patch, load_items
from ._patch_text import head_text, read_patch_text, starts_as_patch_text


def _is_json(data: bytes) -> bool:
    return head_text(data).lstrip().startswith("{")


def _json_patches(data: bytes, source: dict[str, Any]) -> list[Patch]:
    """The patches among the items. The source that a patch was saved with takes precedence."""
    items = load_items(data)
    found = [
        item._with_source({**source, "index": index, **item.source})
        for index, item in enumerate(items)
        if isinstance(item, Patch)
    ]
    if not found:
        raise ValueError("this JSON holds no patches; bezimp.load reads all that it holds")
    if others := len(items) - len(found):
        message = f"{source['file']}: left out what is not a patch, which bezimp.load reads ({others:,})"
        warnings.warn(message, BezimpWarning, stacklevel=4)
    return found


def looks_like_patches(data: bytes) -> bool:
    """Whether the data is meant as patches, though it may be damaged further on."""
    try:
        data = unzipped(data)
    except ValueError:
        return False
    return holds_patch(data) if _is_json(data) else starts_as_patch_text(data)


def parse_patches(data: bytes, name: str) -> list[Patch]:
    with errors_at(name):
        data = unzipped(data)
        return (_json_patches if _is_json(data) else read_patch_text)(data, {"file": name})


def read_patches(file: PathLike) -> list[Patch]:
    """The patches in a .bpt, Newell or bezimp JSON file. The format is told from the content, and gzip is unpacked.

    Decimals are exact. Each patch's `source` has the keys ``file`` and ``index``, which counts from 0.
    """
    return parse_patches(read_bytes(file), os.fspath(file))
