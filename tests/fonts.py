"""Small fonts, made on the spot."""

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen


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
