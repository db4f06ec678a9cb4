# Nothing here is visible from Python: see roots.pxd.
