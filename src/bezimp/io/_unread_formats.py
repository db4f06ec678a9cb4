"""Tells the formats that are not read by their first bytes, so that the error can name them."""

import re

_TO_DXF, _TO_SVG, _TO_FONT = "save it as DXF", "convert it to SVG", "convert it to OTF or TTF"
_TO_CSV, _TRACE = "save a spreadsheet as CSV", "trace it to SVG"
SVG_FONT = "this is an SVG font, which is not read; convert it to TTF or OTF"
_HEAD_BYTES = 4096

# The first that matches decides.
_SIGNATURES = [
    (rb"AC(10[0-9]{2}|[12]\.[0-9]{1,2})(\0|\s*\Z)", "a DWG drawing", _TO_DXF),
    (rb"\(DWF V[0-9]", "a DWF drawing", _TO_DXF),
    (rb"ISO-10303-21;", "a STEP model", _TO_DXF),
    (rb"[^\r\n]{72}S[ 0]{6}1[\r\n]", "an IGES model", _TO_DXF),
    (rb"3D Geometry File Format", "a Rhino 3DM model", _TO_DXF),
    (rb"\x80\x01.{4}%!", "a PostScript Type 1 font (PFB)", _TO_FONT),
    (rb"%!(PS-AdobeFont|FontType1|PS-Adobe-[0-9.]+ Resource-Font)", "a PostScript Type 1 font (PFA)", _TO_FONT),
    (rb".{8}(\0\0\x01|[\x01\x02]\0\x02)\0.{22}LP", "an Embedded OpenType (EOT) font", _TO_FONT),
    (rb"SplineFontDB:", "a FontForge source (SFD)", _TO_FONT),
    (rb"STARTFONT [0-9]|\x01fcp", "a bitmap font (BDF or PCF)", "use a font with outlines"),
    (rb"%!PS.*%%Creator: ?Adobe Illustrator", "an Adobe Illustrator (AI) or EPS file in PostScript", _TO_SVG),
    (rb"%PDF-[0-9]", "a PDF or Adobe Illustrator (AI) file", _TO_SVG),
    (rb"%!PS[^\r\n]*EPSF|\xc5\xd0\xd3\xc6", "an Encapsulated PostScript (EPS) file", _TO_SVG),
    (rb"%!PS", "a PostScript file", _TO_SVG),
    (rb"RIFF.{4}(CDR|cdr)", "a CorelDRAW (CDR) drawing", _TO_SVG),
    (rb"\xd7\xcd\xc6\x9a", "a Windows metafile (WMF)", _TO_SVG),
    (rb"\x01\0\0\0.{36} EMF", "an enhanced metafile (EMF)", _TO_SVG),
    (rb"\x89PNG\r\n", "a PNG image", _TRACE),
    (rb"\xff\xd8\xff", "a JPEG image", _TRACE),
    (rb"GIF8[79]a", "a GIF image", _TRACE),
    (rb"II\*\0|MM\0\*", "a TIFF image", _TRACE),
    (rb"RIFF.{4}WEBP", "a WebP image", _TRACE),
    (rb"BM.{4}\0{4}", "a BMP image", _TRACE),
    (rb"PK\x03\x04", "a ZIP archive, such as an XLSX or ODS workbook", f"unpack it, or {_TO_CSV}"),
    (rb"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "a compound document, such as an XLS workbook", _TO_CSV),
]


def refuse_unread_format(data: bytes) -> None:
    head = data[:_HEAD_BYTES]
    for signature, name, advice in _SIGNATURES:
        if re.match(signature, head, re.DOTALL):
            raise ValueError(f"this is {name}, which bezimp does not read; {advice}")
