# Nothing here is visible from Python: see algebraic_curve.pxd.
