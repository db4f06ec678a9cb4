# Nothing here is visible from Python: see modular.pxd.
