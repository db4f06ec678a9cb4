# Nothing here is visible from Python: see paper.pxd.
