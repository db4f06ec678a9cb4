"""Runs the charstrings of a CFF or CFF2 table."""

from __future__ import annotations

from typing import Any, TypeAlias

from gmpy2 import mpq

from ..._numbers.hints import Rational
from ..._support.extras import require
from .arithmetic import ARITHMETIC_OPERATORS, Calculator
from .outline import DamagedGlyphError, FontTooLargeError, Number, Segments
from .variation import Location, VariationStore

_Matrix: TypeAlias = tuple[Rational, ...]
"""xx, yx, xy, yy, dx and dy, as in PostScript."""

# Limits on the bytes that are run, counting a subroutine at each call. Every curve takes at least one.
MOST_GLYPH_BYTES = 300_000
SPARE_FONT_BYTES, MOST_EXPANSION = 1_000_000, 32  # The second is a multiple of the table's size.
_MOST_OPERANDS = 513  # as in CFF2
_FIRST_SHORT_OPERAND, _LAST_SHORT_OPERAND, _SHORT_OPERAND_BIAS = 32, 246, 139
_IDENTITY: _Matrix = tuple(map(mpq, (1, 0, 0, 1, 0, 0)))


class _SegmentPen:
    """A fontTools pen that takes steps instead of points, which saves four calls for each curve."""

    def __init__(self) -> None:
        self.segments: Segments = []
        self.components: list[tuple[str, _Matrix]] = []
        self._here = (0, 0)
        self._first = 0  # the open contour's first segment

    def move(self, step: Any) -> None:
        x, y = self._here
        self._here = x + step[0], y + step[1]

    def line(self, step: Any) -> None:
        x0, y0 = self._here
        x1, y1 = self._here = x0 + step[0], y0 + step[1]
        self.segments.append([x0, y0, x1, y1])

    def curve(self, first: Any, second: Any, third: Any) -> None:
        x0, y0 = self._here
        x1, y1 = x0 + first[0], y0 + first[1]
        x2, y2 = x1 + second[0], y1 + second[1]
        x3, y3 = self._here = x2 + third[0], y2 + third[1]
        self.segments.append([x0, y0, x1, y1, x2, y2, x3, y3])

    def close(self) -> None:
        """The closing line does not move the pen."""
        if self._first < len(self.segments) and (start := self.segments[self._first][:2]) != [*self._here]:
            self.segments.append([*self._here, *start])
        self._first = len(self.segments)

    def addComponent(self, name: str, matrix: Any) -> None:
        self.components.append((name, tuple(map(mpq, matrix))))


def _interpreter_type() -> Any:
    """A class, made here because fontTools is optional."""

    class Interpreter(require("fontTools.misc.psCharStrings", "fonts").T2OutlineExtractor):  # type: ignore[misc]
        def __init__(self, pen: _SegmentPen, *arguments: Any) -> None:
            super().__init__(pen, *arguments)
            self.rMoveTo, self.rLineTo, self.rCurveTo, self.endPath = pen.move, pen.line, pen.curve, pen.close
            self.bytes_run, self._has_ended, self._calculator = 0, False, Calculator()

        def execute(self, charstring: Any) -> None:
            """Unlike that of fontTools, this is exact, stops at `return` and `endchar`, and stores no program."""
            code, stack = charstring.bytecode, self.operandStack
            self.bytes_run += len(code)
            if self.bytes_run > MOST_GLYPH_BYTES:
                raise DamagedGlyphError("its subroutines expand too far")
            self.callingStack.append(charstring)
            push, decoders, index, end = stack.append, charstring.operandEncoding, 0, len(code)
            while index < end:
                byte = code[index]
                index += 1
                if _FIRST_SHORT_OPERAND <= byte <= _LAST_SHORT_OPERAND:
                    push(byte - _SHORT_OPERAND_BIAS)
                    continue
                token, index = decoders[byte](charstring, byte, code, index)
                if token is not None and not isinstance(token, str):
                    push(mpq(token) if isinstance(token, float) else token)  # A float would round a sum with a ratio.
                elif token == "return":
                    break
                elif len(stack) > _MOST_OPERANDS:
                    raise DamagedGlyphError("an operator has too many operands")
                elif token in ARITHMETIC_OPERATORS:
                    self._calculator.apply(token, stack)
                elif (operator := getattr(self, f"op_{token}", None)) is None:
                    self.popall()
                elif hint_mask := operator(index):
                    _, index = hint_mask
                elif self._has_ended:
                    break
            self.callingStack.pop()

        def op_endchar(self, index: int) -> None:
            super().op_endchar(index)
            self._has_ended = True

        # As in FreeType, a move takes its operands from the top of the stack, whatever lies below.
        def op_rmoveto(self, index: int) -> None:
            self._move(self.operandStack[-2], self.operandStack[-1])

        def op_hmoveto(self, index: int) -> None:
            self._move(self.operandStack[-1], 0)

        def op_vmoveto(self, index: int) -> None:
            self._move(0, self.operandStack[-1])

        def _move(self, *step: Number) -> None:
            self.endPath()
            self.rMoveTo(step)
            self.operandStack.clear()
            self.gotWidth = 1

        def op_callsubr(self, index: int) -> None:
            self._call(self.localSubrs, self.localBias)

        def op_callgsubr(self, index: int) -> None:
            self._call(self.globalSubrs, self.globalBias)

        def _call(self, subroutines: Any, bias: int) -> None:
            if (number := int(self.pop()) + bias) < 0:
                raise DamagedGlyphError("a subroutine does not exist")
            self.execute(subroutines[number])

    return Interpreter


def _transformed(coordinates: list[Number], matrix: _Matrix) -> list[Number]:
    xx, yx, xy, yy, dx, dy = matrix
    points = zip(map(mpq, coordinates[::2]), map(mpq, coordinates[1::2]))
    return [value for x, y in points for value in (xx * x + xy * y + dx, yx * x + yy * y + dy)]


def _stored_matrix(dictionary: Any) -> _Matrix | None:
    # The entries are decimals in the file, and repr gives their digits back.
    entries = dictionary.rawDict.get("FontMatrix")
    return tuple(mpq(repr(entry)) for entry in entries) if entries else None


def _to_font_units(top: _Matrix | None, subfont: _Matrix | None, units_per_em: int) -> _Matrix | None:
    """What the FontMatrix does besides scaling font units to the em, or None if that is nothing."""
    if top is None and subfont is None:
        return None
    outer, inner = top or _IDENTITY, subfont or _IDENTITY
    linear = _transformed(list(inner[:4]), (*outer[:4], mpq(0), mpq(0)))
    unit = abs(outer[3] or outer[1])
    if subfont is not None and unit == 1:  # The scaling is left to the subfont.
        unit = mpq(1, units_per_em)
    matrix = tuple(entry / unit for entry in linear + _transformed(list(inner[4:]), outer))
    return None if matrix == _IDENTITY else matrix


class CffOutlines:
    def __init__(self, font: Any, location: Location) -> None:
        tag = "CFF2" if "CFF2" in font else "CFF "
        top = font[tag].cff.topDictIndex[0]
        self._bytes_run, self._most_bytes = 0, SPARE_FONT_BYTES + MOST_EXPANSION * len(font.reader[tag])
        self._counted: dict[str, Segments] = {}
        self._charstrings, self._interpreter_type = top.CharStrings, _interpreter_type()
        store = getattr(self._charstrings, "varStore", None) if location else None
        self._blend = None if store is None else VariationStore(store.otVarStore, font["fvar"].axes, location).blend
        subfonts = [_stored_matrix(subfont) for subfont in getattr(top, "FDArray", ())] or [None]
        units_per_em = font["head"].unitsPerEm if any(subfonts) else 1
        self._matrices = [_to_font_units(_stored_matrix(top), subfont, units_per_em) for subfont in subfonts]

    def curve_count(self, name: str) -> int:
        """Only running a charstring tells, so its segments are kept until they are asked for."""
        if name not in self._counted:
            self._counted[name] = self.segments(name)
        return len(self._counted[name])

    def segments(self, name: str) -> Segments:
        if name in self._counted:
            return self._counted.pop(name)
        pen = self._drawn(name)
        segments = pen.segments
        for component, offset in pen.components:  # the base and the accent of an accented character
            part = self._drawn(component)
            if part.components:
                raise DamagedGlyphError("an accented character is made of another")
            segments += [_transformed(segment, offset) for segment in part.segments]
        if any(self._matrices) and (matrix := self._matrices[self._charstrings.getItemAndSelector(name)[1] or 0]):
            return [_transformed(segment, matrix) for segment in segments]
        return segments

    def _drawn(self, name: str) -> _SegmentPen:
        charstring, pen = self._charstrings[name], _SegmentPen()
        private = charstring.private
        subroutines = getattr(private, "Subrs", []), charstring.globalSubrs
        widths = private.nominalWidthX, private.defaultWidthX
        interpreter = self._interpreter_type(pen, *subroutines, *widths, private, self._blend)
        try:
            interpreter.execute(charstring)
        finally:  # Damaged glyphs count too.
            self._bytes_run += interpreter.bytes_run
            if self._bytes_run > self._most_bytes:
                raise FontTooLargeError(f"the subroutines expand to more than the limit of {self._most_bytes:,} bytes")
        pen.close()
        return pen
