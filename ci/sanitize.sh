#!/usr/bin/env bash
# Runs the tests under AddressSanitizer and UBSan, with bounds checks on and each arena request in a block of its own.
# Needs gcc. Usage: [PYTHON=a Python with the test extra's packages] ci/sanitize.sh [pytest options]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
python=${PYTHON:-$root/.venv/bin/python}

git -C "$root" ls-files -z | tar -C "$root" --null -T - -cf - | tar -C "$work" -xf -
cd "$work"
flags="-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer"
BEZIMP_CHECKED=1 CFLAGS="$flags" LDFLAGS="$flags" "$python" setup.py build_ext --inplace >build.log 2>&1 || { tail -50 build.log; exit 1; }

# The interpreter keeps memory until exit, so leaks are left to tests/project/test_stress.py in a plain build.
# The examples start compilers and clusters, which are not what is being checked.
LD_PRELOAD="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)" \
  ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:malloc_context_size=4 PYTHONMALLOC=debug PYTHONPATH="$work/src" \
  "$python" -m pytest -q --capture=sys --ignore tests/project/test_examples.py "$@"
