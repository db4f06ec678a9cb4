"""Compares the SVG reader with headless Chromium (Debian's `chromium`), which is kept off the network.

Usage: python ci/svg_check.py [--random N] [--seed N] [--most N] [FOLDER...]

Two comparisons are made. "Points" samples each shape that Chromium draws, by getPointAtLength and getScreenCTM, and
needs the same shapes in the same order. Scripts cannot see inside a `use`, so it passes over documents that have one.
"Pixels" strokes every outline thinly, and needs our curves and Chromium's picture to cover each other.
"""

import argparse
import base64
import html
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from itertools import groupby
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

import numpy as np
from matplotlib.image import imread
from scipy.spatial import KDTree

import bezimp
from bezimp.io._svg import read_svg
from support.cases.svg_documents import random_document

CELL, COLUMNS = 300, 10
BATCH = COLUMNS * COLUMNS
# Chromium works in single precision, and lays the root out in 64ths of a pixel.
POINT_TOLERANCE = 1e-3
PIXEL_TOLERANCE = 2
THIN_STROKES = b"""<style xmlns="http://www.w3.org/2000/svg">*{fill:none!important;stroke:#000!important;
stroke-width:1.5px!important;stroke-opacity:1!important;opacity:1!important;stroke-dasharray:none!important;
vector-effect:non-scaling-stroke!important;stroke-linejoin:round!important;stroke-linecap:butt!important;
clip-path:none!important;mask:none!important;filter:none!important;marker:none!important;overflow:visible!important;
background:none!important;mix-blend-mode:normal!important}text,image,foreignObject{display:none!important}</style>"""
SAMPLER = """
function sample(frame) {
  const doc = frame.contentDocument, root = doc.documentElement, style = e => frame.contentWindow.getComputedStyle(e);
  if (!root.viewBox) return null;
  const box = root.viewBox.baseVal, relative = side => root[side].baseVal.unitType == 2;
  let width = relative("width") ? box.width || 300 : root.width.baseVal.value;
  let height = relative("height") ? box.height || 150 : root.height.baseVal.value;
  if (box.width && relative("width") && !relative("height")) width = height * box.width / box.height;
  if (box.width && relative("height") && !relative("width")) height = width * box.height / box.width;
  root.setAttribute("width", width), root.setAttribute("height", height);
  const shapes = [];
  for (const e of doc.querySelectorAll("path,rect,circle,ellipse,line,polyline,polygon")) {
    if (!e.getTotalLength || e.closest("defs,symbol,marker,mask,clipPath,pattern")) continue;
    if (!e.checkVisibility({opacityProperty: true, visibilityProperty: true})) continue;
    const undisplayed = e => e && (style(e).display == "none" || undisplayed(e.parentElement));
    if (undisplayed(e)) continue;
    const s = style(e), paints = name => !["none", "rgba(0, 0, 0, 0)"].includes(s[name]) && +s[name + "Opacity"];
    if (!paints("fill") && !(paints("stroke") && parseFloat(s.strokeWidth))) continue;
    const length = e.getTotalLength(), matrix = e.getScreenCTM(), size = e.getBBox();
    if (!length || matrix.a * matrix.d == matrix.b * matrix.c) continue;
    if (/rect|ellipse/.test(e.localName) && !(size.width && size.height)) continue;
    const points = Array.from({length: 24}, (_, k) => e.getPointAtLength(length * (k + 0.4142) / 24));
    shapes.push(points.map(p => p.matrixTransform(matrix)).map(p => [p.x, p.y]));
  }
  return {width, height, shapes};
}
onload = () => {
  document.body.textContent = JSON.stringify(Array.from(document.querySelectorAll("iframe"), sample));
};
"""


def chromium(folder, page, *options):
    (folder / "page.html").write_text(page)
    flags = "--headless --no-sandbox --disable-gpu --disable-background-networking --hide-scrollbars"
    flags += f" --allow-file-access-from-files --lang=en --user-data-dir={folder}/profile"
    command = ["chromium", *flags.split(), "--host-resolver-rules=MAP * ~NOTFOUND", *options, f"{folder}/page.html"]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, check=True).stdout


def sampled_shapes(folder, documents):
    for k, data in enumerate(documents):
        (folder / f"{k}.svg").write_bytes(data)
    frames = "".join(f'<iframe sandbox="allow-same-origin" src="{k}.svg"></iframe>' for k in range(len(documents)))
    page = chromium(folder, f"<script>{SAMPLER}</script><body>{frames}", "--dump-dom")
    return json.loads(html.unescape(re.search(r"<body>(.*)</body>", page, re.S)[1]))


def pictures(folder, documents, scales, sizes):
    images = "".join(
        f'<img src="data:image/svg+xml;base64,{base64.b64encode(data).decode()}" style="position:absolute;'
        f'left:{k % COLUMNS * CELL}px;top:{k // COLUMNS * CELL}px;width:{w * scale}px;height:{h * scale}px">'
        for k, (data, scale, (w, h)) in enumerate(zip(documents, scales, sizes))
    )
    side = CELL * COLUMNS
    chromium(folder, images, f"--screenshot={folder}/shot.png", f"--window-size={side},{side + CELL}")
    dark = imread(folder / "shot.png")[:, :, 0] < 0.8
    return [dark[k // COLUMNS * CELL :, k % COLUMNS * CELL :][:CELL, :CELL] for k in range(len(documents))]


def points_agree(drawing, browser):
    shapes = [list(group) for _, group in groupby(drawing, lambda curve: curve.source["index"])]
    if len(shapes) != len(browser["shapes"]):
        return False
    for curves, points in zip(shapes, browser["shapes"]):
        gaps = np.min([bezimp.nearest(curve, points).distance for curve in curves], axis=0)
        if gaps.max() > POINT_TOLERANCE * max(browser["width"], browser["height"], np.abs(points).max()):
            return False
    return True


def pixels_agree(drawing, dark, scale, size):
    steps = (int(min(2 * scale * abs(np.diff(curve.points, axis=0)).sum(), 50_000)) + 2 for curve in drawing)
    traces = [curve(np.linspace(0, 1, n)) * scale for curve, n in zip(drawing, steps)]
    ours = np.concatenate([np.empty((0, 2)), *traces])
    # A shorter stroke may not darken any pixel.
    long_enough = np.concatenate([np.empty((0, 2)), *(trace for trace in traces if np.ptp(trace, axis=0).max() > 1)])
    theirs = np.argwhere(dark)[:, ::-1] + 0.5

    def covers(cover, points):
        inside = points[((points > PIXEL_TOLERANCE) & (points < np.array(size) * scale - PIXEL_TOLERANCE)).all(axis=1)]
        return not len(inside) or (len(cover) and KDTree(cover).query(inside)[0].max() <= PIXEL_TOLERANCE)

    return covers(ours, theirs) and covers(theirs, long_enough)


def outlined(data):
    data = re.sub(rb"(fill:[^;!\"}]*)!important", rb"\1", data)
    end = data.rfind(b"</")
    return data[:end] + THIN_STROKES + data[end:]


def compare(folder, named, counts):
    results = sampled_shapes(folder, list(named.values()))
    usable = {name: result for name, result in zip(named, results) if result and result["width"] and result["height"]}
    counts["not drawn by Chromium"] += len(named) - len(usable)
    sizes = [(result["width"], result["height"]) for result in usable.values()]
    scales = [CELL / max(size) for size in sizes]
    shots = pictures(folder, [outlined(named[name]) for name in usable], scales, sizes)
    for (name, browser), dark, scale, size in zip(usable.items(), shots, scales, sizes):
        try:
            drawing, strokes = read_svg(named[name], {}), read_svg(outlined(named[name]), {})
        except ValueError as error:
            counts["refused"] += 1
            print(f"refused: {name}: {error}")
            continue
        if any("with an unsupported" in cause for cause in strokes.skipped):
            counts["with a shape reported as skipped"] += 1
            continue
        checks = {"pixels": pixels_agree(strokes, dark, scale, size)}
        if not re.search(rb"<(\w+:)?use\b", named[name]):
            checks["points"] = points_agree(drawing, browser)
        counts["curves"] += len(drawing)
        for check, agrees in checks.items():
            counts[f"{check} {'agree' if agrees else 'differ'}"] += 1
            if not agrees:
                print(f"{check} differ: {name} {dict(drawing.skipped) or ''}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--random", type=int, default=0, metavar="N", help="random documents")
    parser.add_argument("--seed", type=int, default=0, help="of the first one")
    parser.add_argument("--most", type=int, default=10**6, metavar="N", help="take a seeded sample of a larger folder")
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.random)
    sets = (
        {"random": {f"seed {seed}": random_document(random.Random(seed)).encode() for seed in seeds}} if seeds else {}
    )
    for folder in options.folders:
        paths = sorted(path for path in folder.rglob("*.svg") if not path.is_symlink())
        paths = sorted(random.Random(0).sample(paths, min(len(paths), options.most)))
        sets[str(folder)] = {str(path): path.read_bytes() for path in paths}
    failed = False
    for title, named in sets.items():
        counts, names = Counter(documents=len(named)), list(named)
        with tempfile.TemporaryDirectory() as folder:
            for start in range(0, len(names), BATCH):
                compare(Path(folder), {name: named[name] for name in names[start : start + BATCH]}, counts)
        print(f"{title}: {', '.join(f'{count:,} {what}' for what, count in counts.items() if count)}", flush=True)
        failed |= any(counts[what] for what in ("refused", "pixels differ", "points differ"))
    return failed


if __name__ == "__main__":
    sys.exit(main())
