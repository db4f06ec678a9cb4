"""Draws the signed distance field of a word. Usage: python distance_field.py FONT [WORD [PICTURE]]"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from fontTools.ttLib import TTFont

import bezimp


def set_word(font_file: str, word: str) -> bezimp.Path:
    """The glyphs side by side, at their advance widths."""
    font, curves, pen = TTFont(font_file), [], 0
    for letter in word:
        name = font.getBestCmap()[ord(letter)]
        curves += [curve.transformed([[1, 0, pen], [0, 1, 0]]) for curve in bezimp.read(font_file, glyphs=[name])]
        pen += font["hmtx"][name][0]
    return bezimp.Path(curves)


def main(font_file: str, word: str = "Bézier", picture: str = "distance_field.png") -> None:
    path = set_word(font_file, word)
    boxes = np.array([curve.bounds() for curve in path], dtype=float)
    margin = (boxes[:, 3].max() - boxes[:, 2].min()) / 4
    x = np.arange(boxes[:, 0].min() - margin, boxes[:, 1].max() + margin, margin / 50)
    y = np.arange(boxes[:, 2].min() - margin, boxes[:, 3].max() + margin, margin / 50)
    field = bezimp.signed_distance(path, x + 1j * y[:, None], workers=-1)

    figure, ax = plt.subplots(figsize=(8, 8 * len(y) / len(x)), layout="constrained")
    levels = np.r_[np.linspace(field.min(), 0, 4)[:-1], np.linspace(0, field.max(), 10)]
    ax.contourf(
        x,
        y,
        field,
        levels,
        colors=[*plt.get_cmap("Oranges")([0.9, 0.7, 0.5]), *plt.get_cmap("Blues")(np.linspace(0.05, 0.8, 9))],
    )
    ax.set(aspect="equal", xticks=[], yticks=[])
    figure.savefig(picture, dpi=100)
    print(f"{len(path)} segments, {field.size:,} points, from {field.min():.1f} to {field.max():.1f} font units")


if __name__ == "__main__":
    main(*sys.argv[1:])
