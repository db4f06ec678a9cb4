# Nothing here is visible from Python: see basis.pxd.
