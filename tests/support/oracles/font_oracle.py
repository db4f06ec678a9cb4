"""Compares a font's curves with FreeType's unscaled, unhinted outlines."""

import io
from collections import Counter, defaultdict

import freetype
import numpy as np
from fontTools.ttLib import TTFont, woff2

IDENTICAL, ROUNDED, REFUSED, DIFFERENT = "identical", "rounded by FreeType", "refused by both", "different"
# FreeType rounds a TrueType point, its component's offset and its origin to whole units, and truncates a CFF point.
ROUNDING = 1.25
UNHINTED = freetype.FT_LOAD_NO_HINTING | freetype.FT_LOAD_NO_BITMAP
SUBUNITS = 64


def open_face(data, font_number=0, location=None):
    if data.startswith(b"wOF2"):  # freetype-py's wheels are built without Brotli.
        woff2.decompress(io.BytesIO(data), unpacked := io.BytesIO())
        data = unpacked.getvalue()
    face = freetype.Face(io.BytesIO(data), font_number)
    if location:
        face.set_var_design_coords([location.get(axis.tag, axis.default) for axis in face.get_variation_info().axes])
    return face


def freetype_segments(face, index, scaled=False):
    """Flat control points, or None if FreeType refuses the glyph. `scaled` has it round to 64ths of a unit instead."""
    segments, here = [], ()
    unit = 2 * SUBUNITS if scaled else 2  # Doubled coordinates keep the implied points whole.

    def move(point, _):
        nonlocal here
        here = (point.x / unit, point.y / unit)

    def draw(*arguments):
        nonlocal here
        segment = here + tuple(value / unit for point in arguments[:-1] for value in (point.x, point.y))
        here = segment[-2:]
        if segment[2:] != segment[:-2]:
            segments.append(segment)

    try:
        if scaled:
            face.set_pixel_sizes(face.units_per_EM, face.units_per_EM)
        face.load_glyph(index, UNHINTED if scaled else UNHINTED | freetype.FT_LOAD_NO_SCALE)
    except freetype.FT_Exception:
        return None
    face.glyph.outline.decompose(move_to=move, line_to=draw, conic_to=draw, cubic_to=draw, shift=1)
    return segments


def _farthest(segments, others):
    """How far a segment's control points must move, at most, to match one of the others or to vanish."""
    farthest = 0.0
    for size in set(map(len, segments)):
        ours, theirs = (np.array([s for s in side if len(s) == size]).reshape(-1, size) for side in (segments, others))
        to_other = abs(ours[:, None] - theirs).max(axis=2).min(axis=1, initial=np.inf)
        to_point = np.ptp(ours.reshape(len(ours), -1, 2), axis=1).max(axis=1) / 2
        farthest = max(farthest, np.minimum(to_other, to_point).max())
    return farthest


def deviation(ours, theirs):
    return max(_farthest(ours, theirs), _farthest(theirs, ours))


def compare(drawing, data, font_number=0, location=None):
    """Each glyph's verdict and deviation in font units, by name. The order of segments does not count."""
    face, by_glyph, verdicts = open_face(data, font_number, location), defaultdict(list), {}
    for curve in drawing:
        by_glyph[curve.source["glyph"]].append(tuple(map(float, curve.points.flat)))
    for index, name in enumerate(TTFont(io.BytesIO(data), fontNumber=font_number).getGlyphOrder()):
        ours, theirs = by_glyph[name], freetype_segments(face, index)
        if theirs is None:
            verdicts[name] = (DIFFERENT, np.inf) if ours else (REFUSED, 0.0)
        elif Counter(ours) == Counter(theirs):
            verdicts[name] = IDENTICAL, 0.0
        else:
            distance = deviation(ours, theirs)
            if distance > ROUNDING:  # Roundings add up in nested components, and must then shrink on a finer grid.
                distance = deviation(ours, freetype_segments(face, index, scaled=True) or [])
            # Whole numbers in a static font leave FreeType nothing to round.
            roundable = bool(location) or any(value % 1 for segment in ours for value in segment)
            verdicts[name] = ROUNDED if roundable and distance <= ROUNDING else DIFFERENT, distance
    return verdicts
