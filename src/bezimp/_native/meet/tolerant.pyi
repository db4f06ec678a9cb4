# Nothing here is visible from Python: see tolerant.pxd.
