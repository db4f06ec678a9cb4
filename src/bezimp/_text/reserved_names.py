"""The names that a function of ours cannot have in C and in GLSL, as regular expressions."""

import re


def _any_of(names: str) -> re.Pattern[str]:
    return re.compile("|".join(names.split()))


# The keywords of C23, and the library's functions: a compiler may put its own in the place of ours.
IN_C = _any_of(r"""
    alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern false
    float for goto if inline int long main nullptr register restrict return short signed sizeof static static_assert
    struct switch thread_local true typedef typeof typeof_unqual union unsigned void volatile while linux unix NULL
    (a?(sin|cos|tan)h?|atan2|cbrt|ceil|copysign|erfc?|exp|exp2|expm1|fabs|fdim|floor|fma|fmax|fmin|fmod|frexp)[fl]?
    (hypot|ilogb|ldexp|[lt]?gamma|l{0,2}(rint|round)|log(10|1p|2|b)?|modf|nan|nearbyint|nextafter|nexttoward)[fl]?
    (pow|remainder|remquo|scalbl?n|sqrt|trunc|[jy][01n])[fl]? is(finite|inf|nan|normal) signbit INFINITY NAN
    l{0,2}(abs|div) abort exit free (m|c|re)alloc s?rand f?printf f?puts mem(cmp|cpy|move|set) str(cmp|cpy|len)
""")

# The keywords and reserved words of GLSL 4.60 and ES 3.20, and the built-in functions of one vector.
IN_GLSL = _any_of(r"""
    (gl|GL)_\w* \w*__\w* main [biudhf]?vec[234] d?mat[234](x[234])?
    [iu]?(sampler|image|texture)([123]D|Cube|Buffer)(MS|Rect)?(Array)?(Shadow)? sampler(Shadow)? [iu]?subpassInput(MS)?
    active asm atomic_uint attribute bool break buffer case cast centroid class coherent common const continue default
    discard do double else enum extern external false filter fixed flat float for goto half highp if in inline inout
    input int interface invariant layout long lowp mediump namespace noinline noperspective out output packed partition
    patch precise precision public readonly resource restrict return sample shared short sizeof smooth static struct
    subroutine superp switch template this true typedef uint uniform union unsigned using varying void volatile while
    writeonly a?(sin|cos|tan)h? radians degrees exp2? log2? (inverse)?sqrt abs sign floor trunc round(Even)? ceil fract
    is(nan|inf) length normalize dFd[xy] fwidth noise[1234]
""")
