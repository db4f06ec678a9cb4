"""Draws classical curves from their formulas, and prints their equations. Usage: python gallery.py [PICTURE]"""

import sys

import matplotlib.pyplot as plt

import bezimp

CURVES = {
    "Astroid": {"x": "cos^3(t)", "y": "sin^3(t)"},
    "Deltoid": {"x": "2cos t + cos 2t", "y": "2sin t - sin 2t"},
    "Nephroid": {"x": "3cos t - cos 3t", "y": "3sin t - sin 3t"},
    "Lissajous figure": {"x": "sin 2t", "y": "sin 3t"},
    "Cardioid": {"r": "1 - cos θ"},
    "Limaçon": {"r": "1 + 2cos θ"},
    "Trifolium": {"r": "cos 3θ"},
    "Quadrifolium": {"r": "cos 2θ"},
}


def main(picture: str = "gallery.png") -> None:
    figure, axes = plt.subplots(2, 4, figsize=(8, 4.4), layout="constrained")
    print("| Curve | Formula | Zero on the curve |\n|---|---|---|")
    for ax, (name, formula) in zip(axes.flat, CURVES.items()):
        bezimp.plot(bezimp.Path.from_formula(**formula), ax=ax, intersections=False)
        ax.set(title=name, xticks=[], yticks=[])
        text = ", ".join(f"{coordinate} = {value}" for coordinate, value in formula.items())
        print(f"| {name} | `{text}` | `{bezimp.implicitize_formula(**formula)}` |")
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    main(*sys.argv[1:])
