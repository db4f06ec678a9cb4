# Nothing here is visible from Python: see crt.pxd.
