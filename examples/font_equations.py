"""Implicitizes every outline segment of a font exactly, and proves that each equation vanishes on its curve.

Usage: python examples/font_equations.py [FONT]
"""

import sys
from collections import Counter
from math import comb

import numpy as np
from gmpy2 import mpz
from numpy.polynomial.polynomial import polyval2d

import bezimp

FREE_SERIF = "/usr/share/fonts/opentype/freefont/FreeSerif.otf"  # Debian's fonts-freefont-otf


def vanishes_on(power, points):
    """F(x(t), y(t)) has degree n * (deg_x + deg_y) at most, so it is zero if it has one root more than that."""
    n = len(points) - 1
    t = np.array([mpz(k) for k in range(n * (sum(power.shape) - 2) + 1)], dtype=object)[:, None]
    x, y = sum(comb(n, k) * t**k * (1 - t) ** (n - k) * point for k, point in enumerate(points)).T
    return power.any() and not polyval2d(x, y, power).any()


def main(path=FREE_SERIF):
    degrees = Counter()
    for curve in bezimp.read(path):
        F = bezimp.implicitize(curve)
        if not vanishes_on(F.power_coefficients(), curve.points):
            raise SystemExit(f"wrong equation for {dict(curve.source)}")
        degrees[F.total_degree] += 1
    print(f"verified {degrees.total():,} equations; by total degree: {dict(sorted(degrees.items()))}")


if __name__ == "__main__":
    main(*sys.argv[1:])
