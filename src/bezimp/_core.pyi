# Nothing here is visible from Python: see _core.pxd.
