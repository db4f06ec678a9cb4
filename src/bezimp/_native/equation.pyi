# Nothing here is visible from Python: see equation.pxd.
