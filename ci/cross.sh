#!/usr/bin/env bash
# Checks the platforms that a Debian x86-64 machine can reach without containers. Needs root, for apt.
#   aarch64: cross-compiles, and runs the quicker core tests under qemu-user.
#   Windows: compiles and links, with MinGW, the C that only a build with MSVC takes. ci/windows.sh tests the wheels.
# Usage: [PYTHON=a Python 3.11 with Cython, numpy and setuptools] ci/cross.sh [pytest options]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
python=${PYTHON:-$root/.venv/bin/python}
apt-get install -y -qq qemu-user gcc-aarch64-linux-gnu gcc-mingw-w64-x86-64 >/dev/null

git -C "$root" ls-files -z | tar -C "$root" --null -T - -cf - | tar -C "$work" -xf -
cd "$work"

# As MSVC would see it: no vector types and no 128-bit integers.
x86_64-w64-mingw32-gcc -Wall -Wextra -Werror -DBEZIMP_SCALAR -Isrc/bezimp/_native/runtime -Isrc/bezimp/_native/simd \
  -Isrc/bezimp/include ci/windows_branches.c -o windows.exe
echo "Windows branches: compiled and linked"

# Debian's arm64 Python, unpacked beside the build with package lists of its own.
mkdir -p apt/lists/partial apt/archives/partial sysroot
touch apt/status
apt=(-qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User=root -o Dir::Cache="$work/apt"
  -o Dir::State::Lists="$work/apt/lists" -o Dir::State::status="$work/apt/status")
apt-get "${apt[@]}" update
apt-get "${apt[@]}" install -y --download-only --no-install-recommends python3.11 libpython3.11-dev libstdc++6 >/dev/null
for package in apt/archives/*.deb; do dpkg-deb -x "$package" sysroot; done
"$python" -m pip install --quiet --target site --only-binary :all: --python-version 3.11 \
  --platform manylinux_2_28_aarch64 --platform manylinux_2_26_aarch64 --platform manylinux2014_aarch64 \
  numpy gmpy2 pytest hypothesis python-flint

includes="-I$work/sysroot/usr/include/python3.11 -idirafter $work/sysroot/usr/include"
_PYTHON_HOST_PLATFORM=linux-aarch64 CC=aarch64-linux-gnu-gcc LDSHARED="aarch64-linux-gnu-gcc -shared" CFLAGS="$includes" \
  SETUPTOOLS_EXT_SUFFIX=.cpython-311-aarch64-linux-gnu.so "$python" setup.py build_ext --inplace >build.log 2>&1 ||
  { tail -50 build.log; exit 1; }
# Some tests start a second interpreter or load compiled code, which does not work across architectures.
PYTHONPATH="$work/src:$work/site" qemu-aarch64 -L sysroot sysroot/usr/bin/python3.11 ci/core_tests.py -q \
  -k "not (flint or contact or scale or drawing or piece or ctrl_c or command or cannot_fit or compile or c_functions)" "$@"
