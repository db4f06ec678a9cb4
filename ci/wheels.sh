#!/usr/bin/env bash
# Builds the sdist, builds a wheel from it, repairs it, and tests it in a clean environment outside the checkout:
# all tests with the newest gmpy2 and numpy, then the core tests with gmpy2 2.2.
# Usage: ci/wheels.sh [PYTHON...]    By default, each CPython 3.11+ that pyenv has. Wheels go to wheelhouse/.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

pythons=("$@")
if [ $# -eq 0 ]; then
  for version in $(pyenv versions --bare | grep -E '^3\.(1[1-9]|[2-9][0-9])\.[0-9]+$'); do
    pythons+=("$(pyenv root)/versions/$version/bin/python")
  done
fi

"${pythons[0]}" -m venv "$work/tools"
export PATH="$PATH:$work/tools/bin"
"$work/tools/bin/pip" install --quiet build auditwheel patchelf
"$work/tools/bin/python" -m build --sdist --outdir "$work" "$root" >"$work/sdist.log" || { cat "$work/sdist.log"; exit 1; }
mkdir -p "$root/wheelhouse" "$work/source"
tar -xzf "$work"/bezimp-*.tar.gz -C "$work/source" --strip-components 1 --exclude '*/src'

for python in "${pythons[@]}"; do
  "$python" --version
  rm -rf "$work/env" "$work/built" "$work/repaired"
  "$python" -m venv "$work/env"
  pip="$work/env/bin/pip"
  "$pip" wheel --quiet --no-deps --no-cache-dir --wheel-dir "$work/built" "$work"/bezimp-*.tar.gz
  "$work/tools/bin/auditwheel" repair --strip --wheel-dir "$work/repaired" "$work"/built/*.whl
  wheel=$(echo "$work"/repaired/*.whl)
  if "$work/env/bin/python" -m zipfile --list "$wheel" | grep -i libgmp; then
    echo "the wheel must not bring a GMP of its own" >&2
    exit 1
  fi
  "$pip" install --quiet --no-compile "${wheel}[test]"
  (cd "$work/source" && "$work/env/bin/pytest" -q -n auto)
  "$pip" install --quiet 'gmpy2==2.2.*'
  (cd "$work/source" && "$work/env/bin/python" ci/core_tests.py -q -n auto)
  cp "$wheel" "$root/wheelhouse/"
done
cp "$work"/bezimp-*.tar.gz "$root/wheelhouse/"
