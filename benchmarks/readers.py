"""Reading files, beside libraries that parse the same files."""

import os
import random
import tempfile
import warnings
from pathlib import Path

import ezdxf
import svgelements
from ezdxf.disassemble import recursive_decompose, to_paths, to_primitives
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.ttLib import TTFont

import bezimp
from common import DEJAVU_SANS, FREE_SERIF, duration, print_table, race

ADWAITA = Path(os.environ.get("ADWAITA", "/usr/share/icons/Adwaita"))


def parse_svg(path):
    shapes = (item for item in svgelements.SVG.parse(str(path)).elements() if isinstance(item, svgelements.Shape))
    return [list(shape.segments()) for shape in shapes]


def draw_font(path):
    glyphs = TTFont(path).getGlyphSet()
    for name in glyphs:
        glyphs[name].draw(DecomposingRecordingPen(glyphs))


def parse_dxf(path):
    return list(to_paths(to_primitives(recursive_decompose(ezdxf.readfile(path).modelspace()))))


def svg_file(path, body):
    path.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">{body}</svg>')
    return [path]


def long_path(folder, count):
    rng = random.Random(0)
    data = "".join("c" + " ".join(f"{rng.uniform(-9, 9):.3f}" for _ in range(6)) for _ in range(count))
    return svg_file(folder / f"path{count}.svg", f'<path d="M0 0{data}"/>')


def styled_lines(folder, count):
    """The most work for each segment: an element, a group, a transform and a style rule."""
    rules = "".join(f".c{k} line {{stroke: red; stroke-width: {k + 1}}}" for k in range(100))
    lines = "".join(
        f'<g class="c{k % 100}" transform="rotate({k} 5 5)"><line x1="{k}" y2="9%"/></g>' for k in range(count)
    )
    return svg_file(folder / f"styled{count}.svg", f"<style>{rules}</style>{lines}")


def dxf_drawing(folder, count, in_blocks):
    document = ezdxf.new()
    block, space = document.blocks.new("part"), document.modelspace()
    for k in range(1 if in_blocks else count):
        layout = block if in_blocks else space
        layout.add_line((k, 0), (k, 1))
        layout.add_arc((k, 0), 1, 0, 80)
    for k in range(count if in_blocks else 0):
        space.add_blockref("part", (k, 0), {"rotation": k, "xscale": 2})
    document.saveas(path := folder / f"{count}{in_blocks}.dxf")
    return [path]


def dxf_array(folder, side):
    """A few tags that stand for 4 side² curves."""
    document = ezdxf.new()
    document.blocks.new("hole").add_circle((0, 0), 1)
    document.modelspace().add_blockref("hole", (0, 0)).grid((side, side), (3, 3))
    document.saveas(path := folder / f"array{side}.dxf")
    return [path]


def cases(folder):
    yield "Adwaita's icons", sorted(ADWAITA.rglob("*.svg")), "svgelements", parse_svg
    for title, make in (("SVG, one long path", long_path), ("SVG, a styled group for each line", styled_lines)):
        for count in (1000, 10_000):
            yield title, make(folder, count), "svgelements", parse_svg
    yield "FreeSerif (CFF)", [FREE_SERIF], "fontTools", draw_font
    yield "DejaVu Sans (TrueType)", [DEJAVU_SANS], "fontTools", draw_font
    for title, in_blocks in (("DXF, lines and arcs", False), ("DXF, turned and stretched blocks", True)):
        for count in (500, 5000):
            yield title, dxf_drawing(folder, count, in_blocks), "ezdxf", parse_dxf
    for side in (16, 50):
        yield "DXF, an array of circles", dxf_array(folder, side), "ezdxf", parse_dxf


def refuse(path):
    try:
        bezimp.read(path)
    except ValueError:
        return
    raise AssertionError(f"{path} was read")


def refusal_row(folder, side):
    """The peer only opens the file, and expands nothing."""
    (path,) = dxf_array(folder, side)
    best = race({"ours": lambda: refuse(path), "theirs": lambda: ezdxf.readfile(path)}, budget=0.5)
    ours, theirs = best["ours"], best["theirs"]
    title = "DXF, an array of circles"
    return title, f"{4 * side**2:,}", duration(ours), "ezdxf.readfile", duration(theirs), f"{ours / theirs:.2f}"


def row(title, paths, peer, parse):
    count = sum(len(bezimp.read(path)) for path in paths)
    best = race(
        {"ours": lambda: [bezimp.read(path) for path in paths], "theirs": lambda: [parse(path) for path in paths]},
        budget=1.5,
    )
    ours, theirs = best["ours"] / count, best["theirs"] / count
    return title, f"{count:,}", duration(ours), peer, duration(theirs), f"{ours / theirs:.2f}"


def main():
    warnings.simplefilter("ignore", bezimp.BezimpWarning)
    with tempfile.TemporaryDirectory() as folder:
        header = ["files", "segments", "bezimp", "peer", "peer's time", "bezimp / peer"]
        print_table("Reading files", header, (row(*case) for case in cases(Path(folder))))
        refusals = (refusal_row(Path(folder), side) for side in (900, 2850))
        print_table("Refusing files with too many curves", header, refusals)
