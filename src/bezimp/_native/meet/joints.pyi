# Nothing here is visible from Python: see joints.pxd.
