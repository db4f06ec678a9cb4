# Nothing here is visible from Python: see forgiveness.pxd.
