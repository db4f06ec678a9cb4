# Nothing here is visible from Python: see elimination.pxd.
