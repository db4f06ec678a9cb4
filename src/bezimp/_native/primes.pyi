# Nothing here is visible from Python: see primes.pxd.
