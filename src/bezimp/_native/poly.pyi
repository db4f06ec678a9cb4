# Nothing here is visible from Python: see poly.pxd.
