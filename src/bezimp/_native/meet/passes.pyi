# Nothing here is visible from Python: see passes.pxd.
