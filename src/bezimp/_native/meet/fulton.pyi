# Nothing here is visible from Python: see fulton.pxd.
