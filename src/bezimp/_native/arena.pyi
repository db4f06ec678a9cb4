# Nothing here is visible from Python: see arena.pxd.
