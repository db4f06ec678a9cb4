# Nothing here is visible from Python: see same_curve.pxd.
