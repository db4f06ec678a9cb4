"""How an `svg` or a `symbol` element fits its contents into a rectangle."""

import re
from xml.etree.ElementTree import Element

from ..._adapters.svg.geometry import Affine
from .boxes import Rectangle
from .shapes import size
from .style import Style
from .values import Metrics, length, number_list

# What browsers give an image that states no size.
_DEFAULT_WIDTH, _DEFAULT_HEIGHT = 300.0, 150.0
_ASPECT_RATIO = re.compile(r"\s*(?:defer\s+)?(?:(none)|x(Min|Mid|Max)Y(Min|Mid|Max))(?:\s+(meet|slice))?\s*")
_ALIGNMENTS = {"Min": 0.0, "Mid": 0.5, "Max": 1.0}


def view_box(element: Element) -> Rectangle | None:
    numbers, is_whole = number_list(element.get("viewBox", ""))
    if not is_whole or len(numbers) != 4 or min(numbers[2:]) < 0:
        return None
    return Rectangle(complex(*numbers[:2]), *numbers[2:])


def root_size(root: Element, style: Style) -> tuple[float, float]:
    """The drawing's size in pixels. There is no window to take a percentage of, so the viewBox stands in for it."""
    metrics = style.metrics(0, 0)
    width, height = (size(style, name, 0, metrics) for name in ("width", "height"))
    if width != size(style, "width", 1, metrics):
        width = None
    if height != size(style, "height", 1, metrics):
        height = None
    box = view_box(root)
    if not (box and box.width and box.height):
        return _DEFAULT_WIDTH if width is None else width, _DEFAULT_HEIGHT if height is None else height
    if width is None:
        width = box.width if height is None else height * box.width / box.height
        return width, box.height if height is None else height
    return width, width * box.height / box.width if height is None else height


def viewport_side(style: Style, name: str, whole: float, metrics: Metrics) -> float | None:
    """A side of an inner viewport, which only attributes can size. None for `auto`, and zero for a negative one."""
    return style.value(name, lambda declaration: max(length(declaration.text, whole, metrics), 0), None, css=False)


def fit(element: Element, viewport: Rectangle, shows_overflow: bool) -> tuple[Affine, Rectangle] | None:
    """The map from the element's contents, and the rectangle that their percentages refer to. None if empty."""
    box = view_box(element)
    if box is None:
        is_drawn = shows_overflow or (viewport.width and viewport.height)
        return (Affine(offset=viewport.corner), viewport) if is_drawn else None
    if not (viewport.width and viewport.height and box.width and box.height):
        return None
    x_scale, y_scale = viewport.width / box.width, viewport.height / box.height
    match = _ASPECT_RATIO.fullmatch(element.get("preserveAspectRatio", ""))
    stretched, along, down, mode = match.groups() if match else (None, "Mid", "Mid", "meet")
    corner = viewport.corner
    if not stretched and x_scale != y_scale:
        scale = (max if mode == "slice" else min)(x_scale, y_scale)
        corner += complex(
            box.width * (x_scale - scale) * _ALIGNMENTS[along], box.height * (y_scale - scale) * _ALIGNMENTS[down]
        )
        x_scale = y_scale = scale
    return Affine(offset=-box.corner).then(Affine(x_scale, 1j * y_scale, corner)), box
