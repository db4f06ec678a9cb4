# Nothing here is visible from Python: see matching.pxd.
