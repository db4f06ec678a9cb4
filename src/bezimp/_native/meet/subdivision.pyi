# Nothing here is visible from Python: see subdivision.pxd.
