"""Small fonts, made on the spot."""

import io

from fontTools.fontBuilder import FontBuilder
from fontTools.misc.psCharStrings import T2CharString
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection, newTable
from fontTools.ttLib.tables import otTables
from fontTools.ttLib.tables._g_l_y_f import Glyph, GlyphComponent, GlyphCoordinates
from fontTools.ttLib.tables.ttProgram import Program
from fontTools.ttLib.tables.TupleVariation import TupleVariation
from fontTools.varLib.builder import buildVarData, buildVarRegionList, buildVarStore

AXES = [("wght", 100, 400, 900, "Weight"), ("wdth", 50, 100, 200, "Width")]
HEAVY, WIDE = {"wght": (0, 1, 1)}, {"wdth": (0, 1, 1)}


def _save(builder, path):
    builder.setupHorizontalMetrics(dict.fromkeys(builder.font.getGlyphOrder(), (500, 0)))
    builder.setupHorizontalHeader()
    builder.setupPost()
    builder.save(path)
    return path


def truetype(path):
    """An arch "a", a ring "o" with no on-curve point, and "shifted", which is a composite."""
    builder = FontBuilder(1000, isTTF=True)
    builder.setupGlyphOrder([".notdef", "arch", "ring", "shifted"])
    builder.setupCharacterMap({ord("a"): "arch", ord("o"): "ring"})
    glyphs = {".notdef": TTGlyphPen(None).glyph()}
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.qCurveTo((0, 101), (101, 100), (100, 0))
    pen.closePath()
    glyphs["arch"] = pen.glyph()
    pen.qCurveTo((0, 0), (0, 10), (10, 10), (10, 0), None)
    pen.closePath()
    glyphs["ring"] = pen.glyph()
    pen = TTGlyphPen(glyphs)
    pen.addComponent("arch", (1, 0, 0, 1, 0, 7))
    glyphs["shifted"] = pen.glyph()
    builder.setupGlyf(glyphs)
    return _save(builder, path)


def opentype(path):
    builder = FontBuilder(1000, isTTF=False)
    builder.setupGlyphOrder([".notdef"])
    builder.setupCharacterMap({})
    pen = T2CharStringPen(500, None)
    pen.moveTo((0, 0))
    pen.curveTo((10, 30), (50, 40), (60, 0))
    pen.closePath()
    builder.setupCFF("Test", {}, {".notdef": pen.getCharString()}, {})
    return _save(builder, path)


def simple(*contours):
    """A glyph of contours, whose points are (x, y) on the curve or (x, y, flags)."""
    glyph, points = Glyph(), [point for contour in contours for point in contour]
    glyph.numberOfContours, glyph.program = len(contours), Program()
    glyph.program.fromBytecode(b"")
    glyph.coordinates = GlyphCoordinates([point[:2] for point in points])
    glyph.flags = bytearray(point[2] if len(point) > 2 else 1 for point in points)
    glyph.endPtsOfContours = [sum(map(len, contours[: k + 1])) - 1 for k in range(len(contours))]
    return glyph


def component(name, offset=(0, 0), *, points=None, matrix=None, flags=0):
    part = GlyphComponent()
    part.glyphName, part.flags = name, flags
    if points:
        part.firstPt, part.secondPt = points
    else:
        part.x, part.y = offset
    if matrix:
        part.transform = matrix
    return part


def composite(*components):
    glyph = Glyph()
    glyph.numberOfContours, glyph.components = -1, list(components)
    return glyph


def _builder(names, is_truetype, bearings=None):
    builder = FontBuilder(1000, isTTF=is_truetype)
    builder.font.recalcBBoxes = False  # fontTools would follow loops of components.
    builder.setupGlyphOrder(list(names))
    builder.setupCharacterMap({})
    builder.setupNameTable({"familyName": "Test", "styleName": "Regular"})
    builder.setupHorizontalMetrics({name: (500, (bearings or {}).get(name, 0)) for name in names})
    builder.setupHorizontalHeader()
    return builder


def glyf_font(glyphs, shifts=None, deltas=None):
    """`shifts` has each glyph's left side bearing less its xMin, and `deltas` its pairs of a region and gvar deltas."""
    glyphs = {".notdef": Glyph(), **glyphs}
    for glyph in glyphs.values():
        glyph.xMin, glyph.yMin, glyph.xMax, glyph.yMax = 3, 0, 500, 500
    builder = _builder(glyphs, True, {name: 3 + (shifts or {}).get(name, 0) for name in glyphs})
    builder.setupGlyf(glyphs, calcGlyphBounds=False)
    builder.setupPost()
    if deltas is not None:
        builder.setupFvar(AXES, [])
        builder.setupGvar({name: [TupleVariation(*pair) for pair in deltas.get(name, [])] for name in glyphs})
    return builder.font


def cff_font(programs, subroutines=(), **top):
    programs = {".notdef": ["endchar"], **programs}
    builder = _builder(programs, False)
    builder.setupCFF("Test", top, {name: T2CharString(program=list(p)) for name, p in programs.items()}, {})
    for program in subroutines:
        builder.font["CFF "].cff.GlobalSubrs.append(T2CharString(program=program))
    builder.setupPost()
    return builder.font


def cff2_font(programs, regions):
    programs = {".notdef": [], **programs}
    builder = _builder(programs, False)
    builder.setupFvar(AXES, [])
    builder.setupCFF2({name: T2CharString(program=list(p)) for name, p in programs.items()}, regions=regions)
    builder.setupPost()
    return builder.font


def _store(region, rows):
    return buildVarStore(buildVarRegionList([region], ["wght", "wdth"]), [buildVarData([0], rows, optimize=False)])


def add_avar(font, weight_map, width_by_weight=None):
    """`width_by_weight` makes it version 2, and is what the heaviest weight adds to the normalized width, in 2.14."""
    avar = font["avar"] = newTable("avar")
    fixed = {-1: -1, 0: 0, 1: 1}
    avar.segments = {"wght": fixed | weight_map, "wdth": fixed}
    if width_by_weight is not None:
        avar.majorVersion, avar.table = 2, otTables.avar()
        avar.table.VarIdxMap, avar.table.VarStore = None, _store(HEAVY, [[0], [width_by_weight]])


def add_hvar(font):
    font["HVAR"] = newTable("HVAR")
    table = font["HVAR"].table = otTables.HVAR()
    table.Version, table.VarStore = 0x10000, _store(HEAVY, [[0] for _ in font.getGlyphOrder()])
    table.AdvWidthMap = table.LsbMap = table.RsbMap = None


def collection(*members):
    fonts = TTCollection()
    fonts.fonts = list(members)
    return fonts


def file_bytes(font):
    file = io.BytesIO()
    font.save(file)
    return file.getvalue()
