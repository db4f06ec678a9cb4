# Nothing here is visible from Python: see batch.pxd.
