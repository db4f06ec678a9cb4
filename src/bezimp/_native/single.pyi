# Nothing here is visible from Python: see single.pxd.
