"""Winding numbers by python-flint's certified roots. It casts a slanted ray, unlike bezimp."""

from fractions import Fraction

from flint import arb, ctx, fmpq, fmpq_poly

from support.oracles import equations

# The step that a point on the outline takes. It is small beside every feature of the tests' paths.
STEP = Fraction(1, 10**40), Fraction(1, 10**400)
# No ray of this slope from a test's point meets a joint or touches a curve.
SLOPE = fmpq(1000003, 7777781)


def rational(value):
    value = Fraction(value)
    return fmpq(value.numerator, value.denominator)


def closed(contours):
    """Each contour is a list of (points, weights). Chords close every gap."""
    for contour in contours:
        for (points, weights), (following, _) in zip(contour, contour[1:] + contour[:1]):
            yield equations.fractions_of(points, weights)
            yield equations.fractions_of([points[-1], following[0]], None)


def offsets(fractions, point):
    (x, x_den), (y, y_den) = fractions
    x, y = (x - rational(point[0]) * x_den) * y_den, (y - rational(point[1]) * y_den) * x_den
    return (x, y) if (x_den * y_den)(0) > 0 else (-x, -y)


def unit_roots(p):
    return [(root.real, order) for root, order in p.complex_roots() if root.imag == 0 and 0 < root.real < 1]


def at(p, t):
    total = arb(0)
    for c in p.coeffs()[::-1]:
        total = total * t + c
    return total


def on_outline(contours, point):
    for fractions in closed(contours):
        common = fmpq_poly.gcd(*offsets(fractions, point))
        if common(0) == 0 or common(1) == 0 or unit_roots(common):
            return True
    return False


def winding(contours, point):
    moves = on_outline(contours, point)
    point = [Fraction(value) + step * moves for value, step in zip(point, STEP)]
    total = 0
    with ctx.workprec(3000 if moves else 400):
        for fractions in closed(contours):
            x, y = offsets(fractions, point)
            side = y - SLOPE * x
            assert side(0) != 0 and side(1) != 0
            for root, order in unit_roots(side):
                ahead, rising = at(x, root), at(side.derivative(), root)
                assert order == 1 and ahead != 0 and rising != 0
                total += (1 if rising > 0 else -1) * (ahead > 0)
    return total
