# Nothing here is visible from Python: see arrays.pxd.
