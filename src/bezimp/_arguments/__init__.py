"""Whatever a function is given, as a curve, a path, a stack of curves or query points."""
