"""The columns of the rows that the intersection kernels write for sets of curves."""

# A hit. Curve i has the parameter s, and curve j has t. The rows of a single pair start at s.
CURVE_I, CURVE_J, S, T, X, Y, MULTIPLICITY, HIT_WIDTH = range(8)
CURVES, PARAMETERS, POINT = slice(CURVE_I, S), slice(S, X), slice(X, MULTIPLICITY)
CONTACT = slice(CURVE_I, X)
# An overlap has the same two curves first.
S0, S1, T0, T1, OVERLAP_WIDTH = range(2, 7)
