# Nothing here is visible from Python: see projection.pxd.
