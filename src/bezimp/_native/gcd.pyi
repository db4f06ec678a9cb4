# Nothing here is visible from Python: see gcd.pxd.
