from cpython.pycapsule cimport PyCapsule_New
from libc.math cimport INFINITY, M_PI, cbrt, cos, floor
from libc.stdint cimport int16_t, int64_t, uint64_t
from libc.string cimport memcpy, memset

from ..algebra.binomials cimport binomial_row
from ..curves.float_curve cimport Bernstein, Coordinate, FloatCurve
from ..runtime.arena cimport CHECKPOINT_DEGREE, Arena, Mark, checkpoint, doubles, release
from ..runtime.externs cimport DEFAULT_TOL, FLAT_MARGIN, MAX_DEGREE, Z, is_unset
from ..runtime.gmp cimport bit_length, finish_limbs, reserve_limbs
from .table cimport (
    DOUBLE_DOUBLE_MAX_DEGREE, INPUT_DIGIT_BITS, Batch, Digits, Lanes, Leaf, ResultantShape, SurfaceShape, row_length,
)
from .vector cimport *

include "field.pxi"
include "euclid.pxi"
include "mu_basis.pxi"
include "resultant.pxi"
include "curve_resultant.pxi"
include "determinant.pxi"
include "crt.pxi"
include "simplex.pxi"
include "integer_sums.pxi"
include "power_sums.pxi"
include "chow_form.pxi"
include "surface_equation.pxi"
include "block.pxi"
include "low_degree.pxi"
include "rational_cubic.pxi"
include "double_double.pxi"
include "bezout_matrix.pxi"
include "expansion_tier.pxi"
include "full_degree.pxi"
include "double_double_determinant.pxi"
include "interpolation_tier.pxi"
include "evaluation.pxi"
include "curve_points.pxi"

cdef Lanes lanes = Lanes(WIDTH, curve_resultant, resultant, determinant, surface_equation, survey_surface,
                         combine_residues, polynomial_tier, rational_tier, expansion_tier, interpolation_tier, evaluate,
                         curve_points)
table = PyCapsule_New(&lanes, b"bezimp.lanes", NULL)
