from cpython.pycapsule cimport PyCapsule_New
from libc.math cimport INFINITY
from libc.stdint cimport int16_t
from libc.string cimport memcpy, memset

from ..arena cimport Arena, checkpoint
from ..binomials cimport binomial_row
from ..externs cimport DEFAULT_TOL, FLAT_MARGIN, Z
from ..gmp cimport limb_count
from ..parametrization cimport Parametrization
from ..poly cimport Poly
from .table cimport WIDE_MAX_DEGREE, Batch, Lanes, ResultantShape, row_length
from .vector cimport *

include "field.pxi"
include "euclid.pxi"
include "mu_basis.pxi"
include "residues.pxi"
include "block.pxi"
include "low_degree.pxi"
include "wide.pxi"
include "evaluation.pxi"

cdef Lanes lanes = Lanes(WIDTH, resultant_residues, weigh_residues, polynomial_tier, conic_tier, wide_tier, evaluate)
table = PyCapsule_New(&lanes, b"bezimp.lanes", NULL)
