"""Reading files, beside libraries that parse the same files."""

import os
import random
import tempfile
from functools import partial
from pathlib import Path

import ezdxf
import svgelements
from ezdxf.disassemble import recursive_decompose, to_paths, to_primitives
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.ttLib import TTFont

import bezimp
from common import DEJAVU_SANS, FREE_SERIF, SPEEDUP_HEADER, duration, print_table, race, speedup_row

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


def many_rules(folder, count, selector):
    """A rule for each group. `selector` has a {} for the number of the group that it picks."""
    rules = "".join(f"{selector.format(k)}{{stroke:red}}" for k in range(count))
    groups = "".join(f'<g id="g{k}"><path class="p{k}" d="M0 0 1 {k}"/></g>' for k in range(count))
    return svg_file(folder / f"rules{count}.svg", f"<style>{rules}</style>{groups}")


def expansion_row(folder, levels):
    """Refusing a path of 1,000 lines, which each level shows ten times."""
    groups = "".join(f'<g id="g{k + 1}">' + f'<use href="#g{k}" x="1"/>' * 10 + "</g>" for k in range(levels))
    body = f'<defs><path id="g0" d="M0 0{"h1v1" * 500}"/>{groups}</defs><use href="#g{levels}"/>'
    (path,) = svg_file(folder / f"repeated{levels}.svg", body)
    return speedup_row(f"refusing an SVG that expands to {1000 * 10**levels:,} curves", partial(refuse, path))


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
    for selector in (".p{}", "#g{} path"):
        for count in (300, 3000):
            title = f"SVG, a rule `{selector.format('K')}` for each group"
            yield title, many_rules(folder, count, selector), "svgelements", parse_svg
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


def manual():
    yield SPEEDUP_HEADER
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for title, (path,), peer, parse in (
            ("SVG, a path of 10,000 cubics", long_path(folder, 10_000), "svgelements", parse_svg),
            ("SVG, 3,000 rules like `#gK path`", many_rules(folder, 3000, "#g{} path"), "svgelements", parse_svg),
            ("the font DejaVu Sans", [DEJAVU_SANS], "fontTools", draw_font),
            ("DXF, 1,000 lines and arcs", dxf_drawing(folder, 500, in_blocks=False), "ezdxf", parse_dxf),
        ):
            yield speedup_row(title, partial(bezimp.read, path), peer, partial(parse, path))
        yield expansion_row(folder, 4)


def main():
    with tempfile.TemporaryDirectory() as folder:
        header = ["files", "segments", "bezimp", "peer", "peer's time", "bezimp / peer"]
        print_table("Reading files", header, (row(*case) for case in cases(Path(folder))))
        refusals = (refusal_row(Path(folder), side) for side in (900, 2850))
        print_table("Refusing files with too many curves", header, refusals)
        expansions = (expansion_row(Path(folder), levels) for levels in (4, 5))
        print_table("Refusing `use` elements that expand too far", SPEEDUP_HEADER, expansions)
