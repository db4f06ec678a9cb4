# Nothing here is visible from Python: see parametrization.pxd.
