#!/usr/bin/env bash
# Compiles and links every module for macOS on arm64 and x86-64, with zig and without optimisation. Nothing is run.
# Needs micromamba, for the headers of conda-forge's macOS Python. The C that an earlier build generated is reused.
# Usage: [PYTHON=a Python with Cython, numpy and setuptools] ci/macos.sh
set -euo pipefail
cd "$(dirname "$0")/.."
python=${PYTHON:-$PWD/.venv/bin/python}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$python" -m pip install --quiet --no-compile --target "$work/tools" ziglang
version=$("$python" -c 'import sysconfig; print(sysconfig.get_python_version())')
numpy=$("$python" -c 'import numpy; print(numpy.__version__)')

# Each row has the processor as Apple, zig and conda name it.
for row in "arm64 aarch64 osx-arm64" "x86_64 x86_64 osx-64"; do
  read -r apple zig conda <<<"$row"
  here=$work/$apple
  micromamba create --quiet --yes --prefix "$here" --platform "$conda" --override-channels --channel conda-forge \
    --no-deps "python=$version"
  "$python" -m pip install --quiet --no-compile --target "$here/site" --only-binary :all: \
    --platform "macosx_11_0_$apple" "numpy==$numpy"
  # The first folder of headers wins, and the last -O.
  cat >"$here/cc" <<END
#!/bin/sh
exec "$work/tools/ziglang/zig" cc -target $zig-macos.11.0 -I"$here/include/python$version" \
  -I"$here/site/numpy/_core/include" "\$@" -O0 -fno-sanitize=undefined
END
  chmod +x "$here/cc"
  _PYTHON_HOST_PLATFORM=macosx-11.0-$apple CC=$here/cc LDSHARED="$here/cc -shared -undefined dynamic_lookup" \
    "$python" setup.py build_ext --build-temp "$here/objects" --build-lib "$here/modules" >"$here/log" 2>&1 ||
    { tail -50 "$here/log"; exit 1; }
  echo "macOS $apple: $(find "$here/modules" -name '*.so' | wc -l) modules compiled and linked"
done
