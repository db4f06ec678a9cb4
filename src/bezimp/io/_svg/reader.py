"""From the bytes of an SVG file to its curves."""

from typing import Any

from ..._adapters.svg.geometry import IDENTITY
from ...path import Drawing
from ...path._drawing import add_segments
from .._unread_formats import SVG_FONT
from .counting import CurveCounter
from .document import Document
from .rendering import Place, Renderer
from .style_sheets import StyleSheets


def read_svg(data: bytes, source: dict[str, Any], hidden: bool = False) -> Drawing:
    document, drawing = Document(data), Drawing()
    sheets, top = StyleSheets(document, drawing.skipped), [(document.root, Place(None, IDENTITY, 0, 0))]
    if document.may_multiply:
        CurveCounter(document, sheets, hidden).check(top)
    shapes = Renderer(document, sheets, drawing.skipped, hidden).shapes(top)
    for index, (element, segments, is_even_odd) in enumerate(shapes):
        where = {**source, "element": document.name(element), "index": index, "id": element.get("id")}
        if is_even_odd:
            where["fill_rule"] = "evenodd"
        add_segments(drawing, segments, where)
    if document.has_font:
        if not drawing and "unsupported text" not in drawing.skipped:
            raise ValueError(SVG_FONT)
        drawing.skipped["unsupported SVG font"] += 1
    return drawing
