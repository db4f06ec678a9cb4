# Nothing here is visible from Python: see evaluation.pxd.
