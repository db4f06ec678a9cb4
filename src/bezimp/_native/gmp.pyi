# Nothing here is visible from Python: see gmp.pxd.
