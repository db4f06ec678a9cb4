#!/usr/bin/env bash
# Builds for Python 3.14 and for its free-threaded build, both from conda-forge. On each it runs the core tests, and
# then the thread test several times. Needs micromamba and a C compiler.
# Usage: [ENVIRONMENTS=a folder to keep them in] [ROUNDS=10] ci/python314.sh [py314t] [py314]
set -euo pipefail
cd "$(dirname "$0")/.."
unset PYTHONPATH PYTHON_GIL
if [ -z "${ENVIRONMENTS:-}" ]; then
  ENVIRONMENTS=$(mktemp -d)
  trap 'rm -rf "$ENVIRONMENTS"' EXIT
fi
[ $# -gt 0 ] || set -- py314t py314

for name; do
  case $name in
    py314t) package=python-freethreading=3.14 gil=False ;;
    py314) package=python-gil=3.14 gil=True ;;
    *) echo "unknown environment $name: choose py314t or py314" >&2; exit 2 ;;
  esac
  python=$ENVIRONMENTS/$name/bin/python
  [ -x "$python" ] || micromamba create -q -y -p "$ENVIRONMENTS/$name" -c conda-forge "$package" pip
  "$python" -m pip install -q setuptools Cython numpy gmpy2 pytest hypothesis python-flint sympy tinycss2 cssselect2 \
    fonttools
  "$python" -m pip install -q --no-build-isolation --no-deps --force-reinstall .
  "$python" ci/core_tests.py -q
  for _ in $(seq "${ROUNDS:-10}"); do
    # Any import may switch the GIL on, so it is checked in the tests' own process once they have run.
    "$python" -c "import sys, pytest
status = pytest.main(['-q', 'tests/project/test_threads.py'])
assert sys._is_gil_enabled() is $gil, 'the GIL was switched on'
sys.exit(status)"
  done
done
