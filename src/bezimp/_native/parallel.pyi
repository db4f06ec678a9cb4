# Nothing here is visible from Python: see parallel.pxd.
