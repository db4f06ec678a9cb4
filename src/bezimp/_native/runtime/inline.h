/* Kernels are specialised by calling them with constant degrees, so `cdef inline` has to mean it. */
#ifdef __GNUC__
#undef CYTHON_INLINE
#define CYTHON_INLINE inline __attribute__((always_inline))
#endif
