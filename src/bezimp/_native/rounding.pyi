# Nothing here is visible from Python: see rounding.pxd.
