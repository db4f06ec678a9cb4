# Nothing here is visible from Python: see pair.pxd.
