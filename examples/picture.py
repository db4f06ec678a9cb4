"""Draws the README's picture. Usage: python examples/picture.py OUTPUT.png"""

import sys

from matplotlib.figure import Figure

import bezimp

loop = [(0, 0), (7, 4), (-3, 4), (4, 0)]
arc = bezimp.Curve([(0, "1/2"), (1, 4), (4, 2)], [1, "1/2", 1])

figure = Figure(figsize=(7, 3.8), layout="constrained")
bezimp.plot(loop, arc, sign=True, box=(-3.5, 7.5, -1.2, 4.5), ax=figure.subplots())
figure.savefig(sys.argv[1], dpi=110)
