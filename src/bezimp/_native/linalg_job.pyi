from enum import IntEnum

from .._numbers import Array

class Kernel(IntEnum):
    BEZOUT_MATRIX = 0
    DETERMINANT = 1
    RESULTANT = 2
    NEVILLE = 3
    VANDERMONDE_FACTORS = 4
    SOLVE = 5
    INTERPOLATE = 6

def apply(kernel: Kernel, rows: int, columns: int, *arrays: Array) -> Array: ...
