# Nothing here is visible from Python: see multiplicity.pxd.
