# Nothing here is visible from Python: see many.pxd.
