# Nothing here is visible from Python: see path.pxd.
