"""Compares every glyph of whole fonts with FreeType's unscaled, unhinted outline.

Usage: python ci/font_check.py [--locations N] [--seed N] FONT...
Each font of a collection is checked. A variable font is checked at its default, at the lowest and the highest value of
all its axes, and at N random locations. The status is 1 if a glyph differs by more than FreeType's rounding.
"""

import argparse
import io
import random
import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from fontTools.ttLib import TTFont

from bezimp.io._font import read_font
from support.oracles import font_oracle

MOST_NAMES_SHOWN = 10


def locations(data, font_number, count, rng):
    yield None
    if fvar := TTFont(io.BytesIO(data), fontNumber=font_number).get("fvar"):
        yield {axis.axisTag: axis.minValue for axis in fvar.axes}
        yield {axis.axisTag: axis.maxValue for axis in fvar.axes}
        for _ in range(count):
            yield {axis.axisTag: rng.uniform(axis.minValue, axis.maxValue) for axis in fvar.axes}


def summary(counts):
    return ", ".join(f"{count:,} {verdict}" for verdict, count in counts.most_common())


def check(path, data, font_number, location):
    drawing = read_font(data, {}, None, font_number, location)
    verdicts = font_oracle.compare(drawing, data, font_number, location)
    counts = Counter(verdict for verdict, _ in verdicts.values())
    place = "".join(f" {tag}={value:g}" for tag, value in (location or {}).items())
    largest = max(distance for _, distance in verdicts.values())
    print(f"{path.name} #{font_number}{place}: {summary(counts)}; largest deviation {largest:.2f}", flush=True)
    different = [(name, distance) for name, (verdict, distance) in verdicts.items() if verdict == font_oracle.DIFFERENT]
    for name, distance in different[:MOST_NAMES_SHOWN]:
        print(f"    {name} is off by {distance:.2f}")
    return counts


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("fonts", nargs="+", type=Path)
    parser.add_argument("--locations", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    rng, total = random.Random(options.seed), Counter()
    for path in options.fonts:
        data = path.read_bytes()
        for font_number in range(font_oracle.open_face(data).num_faces):
            for location in locations(data, font_number, options.locations, rng):
                total += check(path, data, font_number, location)
    print(f"{total.total():,} glyphs: {summary(total)}")
    return int(font_oracle.DIFFERENT in total)


if __name__ == "__main__":
    sys.exit(main())
