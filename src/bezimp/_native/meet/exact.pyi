# Nothing here is visible from Python: see exact.pxd.
