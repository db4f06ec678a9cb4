#!/usr/bin/env bash
# Builds the sdist, builds a wheel from it, repairs it, and tests it in a clean environment outside the checkout: the
# core tests without python-flint, as on musl, then all tests with the newest dependencies. Last, it runs each install
# command of the README and the manual with the pip that the first Python's venv brings. Wheels go to wheelhouse/.
# Usage: ci/wheels.sh [--core] [PYTHON...]    By default, each CPython 3.11+ that pyenv has, oldest first.
#   --core runs only the core tests.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset PYTHONPATH
export PIP_QUIET=1 PIP_COMPILE=0  # Compiling every dependency to bytecode takes over a minute.
if command -v ccache >/dev/null; then export CC="${CC:-ccache cc}" CCACHE_NOHASHDIR=1; fi

core=false
if [ "${1:-}" = --core ]; then
  core=true
  shift
fi
pythons=("$@")
if [ $# -eq 0 ]; then
  for version in $(pyenv versions --bare | grep -E '^3\.(1[1-9]|[2-9][0-9])\.[0-9]+$'); do
    pythons+=("$(pyenv root)/versions/$version/bin/python")
  done
fi

unpack() {
  mkdir "$1"
  tar -xzf "$work"/bezimp-*.tar.gz -C "$1" --strip-components 1 "${@:2}"
}

"${pythons[0]}" -m venv "$work/tools"
export PATH="$PATH:$work/tools/bin"
"$work/tools/bin/pip" install build auditwheel patchelf
"$work/tools/bin/python" -m build --sdist --outdir "$work" "$root" >"$work/sdist.log" || { cat "$work/sdist.log"; exit 1; }
mkdir -p "$root/wheelhouse"
unpack "$work/source" --exclude '*/src'
unpack "$work/clone"
git -C "$work/clone" init --quiet
git -C "$work/clone" add .
git -C "$work/clone" -c user.name=bezimp -c user.email= commit --quiet --message sdist

for python in "${pythons[@]}"; do
  "$python" --version
  rm -rf "$work/env" "$work/built" "$work/repaired"
  "$python" -m venv "$work/env"
  pip="$work/env/bin/pip"
  "$pip" wheel --no-deps --wheel-dir "$work/built" "$work/clone"
  "$work/tools/bin/auditwheel" repair --strip --wheel-dir "$work/repaired" "$work"/built/*.whl
  wheel=$(echo "$work"/repaired/*.whl)
  if "$work/env/bin/python" -m zipfile --list "$wheel" | grep -i libgmp; then
    echo "the wheel must not bring a GMP of its own" >&2
    exit 1
  fi
  "$pip" install "$wheel" pytest hypothesis
  (cd "$work/source" && "$work/env/bin/python" ci/core_tests.py -q)
  if ! $core; then
    "$pip" install "${wheel}[test]"
    (cd "$work/source" && "$work/env/bin/pytest" -q -n auto)
  fi
  cp "$wheel" "$root/wheelhouse/"
done
cp "$work"/bezimp-*.tar.gz "$root/wheelhouse/"

# Each isolated build has new copies of Cython's and NumPy's headers, which would make the build above look stale.
find "$work/clone/build" -type f -exec touch --date "$(date --date tomorrow --iso-8601=seconds)" {} +
"${pythons[0]}" -m venv "$work/reader"
export PATH="$work/reader/bin:$PATH"
pip --version
python "$root/ci/install_commands.py" "$work/clone" >"$work/commands"
mapfile -t commands <"$work/commands"
for command in "${commands[@]}"; do
  echo "$command"
  (cd "$work/clone" && bash -c "$command")
  (cd "$work" && bezimp implicitize "0,0 1,2 2,0")
  pip uninstall --yes bezimp
done
