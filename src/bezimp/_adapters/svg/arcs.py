"""Elliptical arcs as rational quadratics of up to a quarter turn."""

import math

from .geometry import Piece

QUARTER_WEIGHTS = [1.0, math.sqrt(0.5), 1.0]
# A few ulps. An arc that is this close to half an ellipse, or to a whole number of quarters, was meant to be one.
_ROUNDING = 2.0**-50
# An arc that exceeds a whole number of quarters by less than this does not get one more piece.
_QUARTER_SLACK = 1e-9


def direction(degrees: float) -> complex:
    """The unit vector at that angle; exact at multiples of 90."""
    quarters = round(math.fmod(degrees, 360) / 90)
    rest = math.radians(math.fmod(degrees, 360) - 90 * quarters)
    return complex(math.cos(rest), math.sin(rest)) * (1, 1j, -1, -1j)[quarters % 4]


def endpoint_arc(
    start: complex, end: complex, radii: tuple[float, float], degrees: float, large: bool, increasing: bool
) -> list[Piece]:
    """The arc of a path's A command.

    It is built from its tangent at the start. The centre is never used, since a flat arc's is far away.
    """
    rx, ry = abs(radii[0]), abs(radii[1])
    if start == end or not rx or not ry:
        return [((start, end), None)]
    axis = direction(degrees)
    half = (end - start) * axis.conjugate() / 2
    half = complex(half.real / rx, half.imag / ry)  # on the unit circle, where its length is the sine of half the sweep
    sine = abs(half)
    if not 0 < sine < math.inf:
        raise OverflowError
    heading = half / sine
    # The square root below would turn the rounding of a half ellipse's ends into an error of half the digits.
    blur = math.hypot(heading.real / rx, heading.imag / ry) * max(abs(start), abs(end))
    if sine >= 1 - _ROUNDING * (1 + min(blur, 1 / math.sqrt(_ROUNDING))):
        rx, ry, sine = rx * sine, ry * sine, 1.0
    cosine = math.sqrt((1 - sine) * (1 + sine)) * (-1 if large else 1)
    sweep, sense = 2 * math.atan2(sine, cosine), 1 if increasing else -1
    count = max(1, math.ceil(sweep / (math.pi / 2) - _QUARTER_SLACK))
    step = sweep / count
    if abs(step - math.pi / 2) <= _ROUNDING:
        weights, reach, turn = QUARTER_WEIGHTS, 1.0, 1j * sense
    else:
        weights, reach = [1.0, math.cos(step / 2), 1.0], math.tan(step / 2)
        turn = complex(math.cos(step), sense * math.sin(step))
    tangent = heading * complex(cosine, -sense * sine) * reach
    pieces: list[Piece] = []
    for k in range(count):
        corner = start + complex(tangent.real * rx, tangent.imag * ry) * axis
        tangent *= turn
        onward = end if k == count - 1 else corner + complex(tangent.real * rx, tangent.imag * ry) * axis
        pieces.append(((start, corner, onward), weights))
        start = onward
    return pieces
