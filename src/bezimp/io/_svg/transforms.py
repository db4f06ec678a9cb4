"""The `transform` attribute, and CSS's transform properties."""

import re
from collections.abc import Iterator

from ..._adapters.svg.arcs import direction
from ..._adapters.svg.geometry import IDENTITY, Affine
from .boxes import Rectangle
from .values import Metrics, UnreadableError, angle, fraction, length, number_list, refuse_computed

_FUNCTION = re.compile(r"\s*+([a-zA-Z3]++)(\s*+)\(([^()]*+)\)\s*+(,?+)", re.ASCII)
_SHARED_ARGUMENT_COUNTS = {"matrix": (6,), "translate": (1, 2), "scale": (1, 2)}
_ARGUMENT_COUNTS = _SHARED_ARGUMENT_COUNTS | {"rotate": (1, 3), "skewX": (1,), "skewY": (1,)}
_CSS_ARGUMENT_COUNTS = _SHARED_ARGUMENT_COUNTS | {"skew": (1, 2), "translate3d": (3,), "scale3d": (3,)}
_SPATIAL = ("matrix3d", "rotate3d", "rotatex", "rotatey", "perspective")
_ORIGIN_WORDS = {"left": "0%", "center": "50%", "right": "100%", "top": "0%", "bottom": "100%"}


def _functions(text: str) -> Iterator[re.Match[str]]:
    position, end = 0, len(text.rstrip())
    while position < end:
        match = _FUNCTION.match(text, position)
        if not match or (match[4] and match.end() == end):
            raise ValueError(text)
        position = match.end()
        yield match


def _rotation(degrees: float) -> Affine:
    return Affine(direction(degrees), 1j * direction(degrees))


def _tangent(degrees: float) -> float:
    vector = direction(degrees)
    if not vector.real:
        raise UnreadableError("skew by a right angle")
    return vector.imag / vector.real


def _skew(x_degrees: float, y_degrees: float = 0) -> Affine:
    return Affine(complex(1, _tangent(y_degrees)), complex(_tangent(x_degrees), 1))


def _matrix(numbers: list[float]) -> Affine:
    return Affine(*(complex(*numbers[k : k + 2]) for k in (0, 2, 4)))


def about(centre: complex, matrix: Affine) -> Affine:
    return Affine(offset=-centre).then(matrix).then(Affine(offset=centre)) if centre else matrix


def _attribute_function(name: str, numbers: list[float]) -> Affine:
    if name == "matrix":
        return _matrix(numbers)
    if name == "translate":
        return Affine(offset=complex(*numbers))
    if name == "scale":
        return Affine(numbers[0], 1j * numbers[-1])
    if name == "rotate":
        return about(complex(*numbers[1:]), _rotation(numbers[0]))
    return _skew(numbers[0]) if name == "skewX" else _skew(0, numbers[0])


def attribute_transform(text: str) -> Affine:
    result = IDENTITY
    for function in _functions(text):
        name, arguments = function[1], function[3]
        numbers, is_whole = number_list(arguments)
        if not is_whole or arguments.rstrip().endswith(",") or len(numbers) not in _ARGUMENT_COUNTS.get(name, ()):
            raise ValueError(text)
        result = _attribute_function(name, numbers).then(result)
    return result


def _css_function(name: str, arguments: list[str], box: Rectangle, metrics: Metrics) -> Affine:
    """Without a perspective, moving and scaling along z changes nothing."""
    if name in _SPATIAL:
        raise UnreadableError("3D transform")
    if len(arguments) not in _CSS_ARGUMENT_COUNTS.get(name, (1,)):
        raise ValueError(name)
    stem, axis = (name[:-1], "xyz".index(name[-1])) if name[-1] in "xyz" else (name.removesuffix("3d"), None)
    if name == "matrix":
        return _matrix(list(map(fraction, arguments)))
    if name in ("rotate", "rotatez"):
        return _rotation(angle(arguments[0]))
    if axis is not None:
        arguments = [arguments[0] if k == axis else "1" if stem == "scale" else "0" for k in range(3)]
    if stem == "translate":
        sizes = (box.width, box.height, 0)
        return Affine(offset=complex(*[length(text, size, metrics, True) for text, size in zip(arguments, sizes)][:2]))
    if stem == "scale":
        factors = list(map(fraction, arguments))[:2]
        return Affine(factors[0], 1j * factors[-1])
    if stem == "skew" and axis != 2:
        return _skew(*map(angle, arguments[:2]))
    raise ValueError(name)


def css_transform(name: str, text: str, box: Rectangle, metrics: Metrics) -> Affine:
    """The map of the property `transform`, `translate`, `rotate` or `scale`. Percentages refer to the box."""
    refuse_computed(text)
    words = text.split()
    if text.strip().lower() == "none":
        return IDENTITY
    if name == "rotate" and len(words) > 1:
        raise UnreadableError("3D transform")
    if name != "transform":
        return _css_function(f"{name}3d" if len(words) == 3 else name, words, box, metrics)
    result = IDENTITY
    for function in _functions(text):
        if function[2] or function[4]:
            raise ValueError(text)
        result = _css_function(function[1].lower(), function[3].split(","), box, metrics).then(result)
    return result


def transform_origin(text: str, box: Rectangle, metrics: Metrics, needs_unit: bool) -> complex:
    refuse_computed(text)
    words = text.lower().split()
    if not 1 <= len(words) <= 3:
        raise ValueError(text)
    x, y = [*words, "center"][:2]
    if x in _ORIGIN_WORDS and y in _ORIGIN_WORDS and (x in ("top", "bottom") or y in ("left", "right")):
        x, y = y, x
    if x in ("top", "bottom") or y in ("left", "right"):
        raise ValueError(text)
    along, down = (
        length(_ORIGIN_WORDS.get(word, word), size, metrics, needs_unit)
        for word, size in ((x, box.width), (y, box.height))
    )
    return box.corner + complex(along, down)
