"""What a drawing hides: invisible entities, layers that are off or frozen, and clipped blocks."""

from itertools import pairwise

from .loading import DEFAULT_LAYER, Document, Entity
from .records import Record

_FROZEN_LAYER = _INVISIBLE_ATTRIBUTE = 1
_POINTERS = (350, 360)


def effective_layer(entity: Entity, insert_layer: str) -> str:
    """In a block, layer 0 stands for the layer of the INSERT. Names ignore case."""
    return insert_layer if entity.layer == DEFAULT_LAYER else entity.layer.lower()


class Visibility:
    def __init__(self, document: Document, show_all: bool) -> None:
        self._show_all = show_all
        self._objects = document.objects
        self._frozen = {layer.get(2, "").lower() for layer in document.layers if layer.get(70, 0) & _FROZEN_LAYER}
        self._off = {layer.get(2, "").lower() for layer in document.layers if layer.get(62, 0) < 0}  # the colour

    def hides(self, entity: Entity, layer: str) -> bool:
        if self._show_all:
            return False
        return bool(
            entity.record.get(60)
            or layer in self._frozen
            # Turning an INSERT's layer off leaves the entities that are on other layers in view.
            or (layer in self._off and entity.kind != "INSERT")
            or (entity.kind in ("ATTRIB", "ATTDEF") and entity.record.get(70, 0) & _INVISIBLE_ATTRIBUTE)
        )

    def _follow(self, record: Record | None, key: str) -> Record | None:
        for (_, name), (code, handle) in pairwise(record.tags if record else ()):
            if name == key and code in _POINTERS:
                return self._objects.get(handle)
        return None

    def clips(self, insert: Entity) -> bool:
        filters = self._follow(self._follow(insert.record, "{ACAD_XDICTIONARY"), "ACAD_FILTER")
        boundary = self._follow(filters, "SPATIAL")
        return not self._show_all and boundary is not None and bool(boundary.get(71, 1))  # 71 switches it on
