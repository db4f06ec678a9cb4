#!/usr/bin/env bash
# Runs the eight-lane kernels on a CPU that has only AVX2: SIMDe stands in for the AVX-512 instructions, and the result
# takes the place of the AVX2 module. This checks their answers, and neither their speed nor their real machine code.
# Needs an in-place build, gcc and Debian's libsimde-dev. Usage: [PYTHON=that build's Python] ci/avx512.sh [pytest options]
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
python=${PYTHON:-.venv/bin/python}
cp -r src/bezimp "$work"
simd=$work/bezimp/_native/simd

sed -i 's/defined(__AVX512F__)/1/; s|<immintrin.h>|<simde/x86/avx512.h>|' "$simd/vector.h"
# SIMDe 0.7 lacks one shuffle.
shuffle='#define quarter(m, k) 2 * ((m) >> 2 * k \& 3) + 8 * (k / 2), 2 * ((m) >> 2 * k \& 3) + 8 * (k / 2) + 1\
#define shuffle_pairs(a, b, m) __builtin_shufflevector(a, b, quarter(m, 0), quarter(m, 1), quarter(m, 2), quarter(m, 3))'
sed -i "s/_mm512_shuffle_f64x2/shuffle_pairs/g; s|^#define WIDTH 8|&\\n$shuffle|" "$simd/vector.h"
generated=$("$python" -c 'import numpy; print(f"build/numpy-{numpy.__version__}")')/src/bezimp/_native/simd/avx2.c
sed 's/__asm__("" : "+v"(a))/((void)0)/' "$generated" >"$simd/avx2.c"  # No register holds eight lanes.
gcc -O2 -mavx2 -mfma -ffp-contract=off -fno-math-errno -w -Wno-psabi -shared -fPIC -DBEZIMP_CHECKED=0 \
  -DSIMDE_ENABLE_NATIVE_ALIASES -I"$work/bezimp/include" -I"$work/bezimp/_native/runtime" \
  -I"$("$python" -c 'import sysconfig; print(sysconfig.get_path("include"))')" "$simd/avx2.c" -o "$simd"/avx2.*.so -lm
PYTHONPATH=$work BEZIMP_VECTOR_PATH=avx2 "$python" ci/core_tests.py -q "$@"
