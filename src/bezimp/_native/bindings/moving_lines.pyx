"""μ-bases and inversion formulas, as Python calls them. A form has a row for each power of t, and columns x, y, w."""

from ..algebra.basis cimport Grid, clear_denominators
from ..algebra.poly cimport integer
from ..curves.curve_input cimport CurveInput
from ..equations.mu_basis cimport MovingLine, find_mu_basis
from ..equations.proper_form cimport ProperForm, reduced_terms
from ..equations.subresultant cimport first_subresultant
from ..runtime.arena cimport Arena
from ..runtime.externs cimport Q, Z
from .arrays cimport frozen, take_integers, take_poly
from .call cimport Call, new_call
from .curve_data cimport CurveData, kernel_input


cdef struct Reduction:
    CurveInput given
    ProperForm form


cdef struct FormJob:
    int degree
    Q *terms
    # Results.
    MovingLine lines[2]
    Grid subresultant[2]


cdef void reduction_body(Arena *arena, void *context) noexcept nogil:
    cdef Reduction *job = <Reduction *>context
    job.form = reduced_terms(arena, &job.given)


def reduced_form(CurveData data):
    """The proper form, whether a factor was cancelled, and the new parameter's numerator and denominator or None."""
    cdef Reduction job
    job.given = kernel_input(data)
    cdef Call call = new_call()
    call.run(reduction_body, &job)
    inner = (take_poly(job.form.inner.num), take_poly(job.form.inner.den)) if job.form.index > 1 else None
    return take_integers(job.form.terms, job.form.degree + 1, 3), job.form.cancelled, inner


cdef FormJob form_job(Call call, form) except *:
    cdef FormJob job
    job.degree, job.terms = len(form) - 1, call.views(form.ravel().tolist())
    return job


cdef Z *integer_terms(Arena *arena, const FormJob *job) noexcept nogil:
    return clear_denominators(arena, job.terms, 3 * job.degree + 3, integer(arena, 1))


cdef void basis_body(Arena *arena, void *context) noexcept nogil:
    cdef FormJob *job = <FormJob *>context
    find_mu_basis(arena, integer_terms(arena, job), job.degree, &job.lines[0])


def moving_lines(form):
    """The μ-basis of a form in lowest terms."""
    cdef Call call = new_call()
    cdef FormJob job = form_job(call, form)
    call.run(basis_body, &job)
    return (frozen(take_integers(job.lines[0].terms, job.lines[0].degree + 1, 3)),
            frozen(take_integers(job.lines[1].terms, job.lines[1].degree + 1, 3)))


cdef void subresultant_body(Arena *arena, void *context) noexcept nogil:
    cdef FormJob *job = <FormJob *>context
    first_subresultant(arena, integer_terms(arena, job), job.degree, &job.subresultant[0])


def subresultant(form):
    """The coefficients of 1 and of t in the first subresultant, in powers of x and y. The degree must exceed 1."""
    cdef Call call = new_call()
    cdef FormJob job = form_job(call, form)
    call.run(subresultant_body, &job)
    return (take_integers(job.subresultant[0].c, job.degree, job.degree),
            take_integers(job.subresultant[1].c, job.degree, job.degree))
