#!/usr/bin/env bash
# Cross-compiles a win_amd64 wheel with MinGW, installs it in Windows CPython under Wine, and runs the core tests and
# the README's examples on each vector path that the CPU has. Needs Debian 12 on x86-64, micromamba, and root for apt.
# Usage: ci/windows.sh [--build-only] VERSION ABI [pytest options]    For example 3.12 cp312 or 3.14 cp314t.
# The wheel goes to wheelhouse/. Downloads and generated C stay in $WORK, by default build/windows, for the next run.
set -euo pipefail
build_only=false
if [ "${1:-}" = --build-only ]; then build_only=true && shift; fi
version=${1:?give a Python version, such as 3.11} abi=${2:?give an ABI, such as cp311}
shift 2
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(realpath -m "${WORK:-$root/build/windows}/$version-$abi")
digits=${version/./}
unset PYTHONPATH BEZIMP_VECTOR_PATH

# Windows' pyconfig.h leaves it to the build to say that there is no GIL.
case $abi in
  "cp$digits") library=python$digits defines= ;;
  "cp${digits}t") library=python${digits}t defines=-DPy_GIL_DISABLED=1 ;;
  *) echo "the ABI must be cp$digits or cp${digits}t, not $abi" >&2 && exit 2 ;;
esac

quietly() { "$@" >"$work/last.log" 2>&1 || { tail -50 "$work/last.log" >&2 && return 1; }; }

apt_install() {
  dpkg -s "$@" >/dev/null 2>&1 && return
  quietly apt-get update
  quietly apt-get install -y --no-install-recommends "$@"
}

# fetch_python FOLDER PLATFORM
fetch_python() {
  [ -d "$1" ] || quietly micromamba create -y -p "$1" --platform "$2" --override-channels -c conda-forge \
    "python=$version" "python_abi=$version=*_$abi" pip
}

pip_for_windows() { quietly "$python" -m pip "$@" --only-binary :all: --platform win_amd64; }

mkdir -p "$work/source" "$root/wheelhouse"
apt_install gcc-mingw-w64-x86-64-win32 ccache
# setup.py runs in a Linux Python of the same version and ABI, and so makes the choices that it would make on Windows.
fetch_python "$work/linux" linux-64
fetch_python "$work/windows" win-64
python=$work/linux/bin/python
"$python" -c 'import sys, tomllib; print(*tomllib.load(sys.stdin.buffer)["build-system"]["requires"], sep="\n")' \
  <"$root/pyproject.toml" >"$work/requirements.txt"
quietly "$python" -m pip install -r "$work/requirements.txt"
# NumPy's headers hold the sizes of the platform's types.
numpy=$("$python" -c 'import numpy; print(numpy.__version__)')
[ -d "$work/numpy-$numpy" ] || pip_for_windows install --no-compile --target "$work/numpy-$numpy" "numpy==$numpy"

cd "$work/source"
find . -mindepth 1 -maxdepth 1 ! -name build -exec rm -rf {} +
rm -rf build/*/lib.* "$work/built" "$work/unpacked"
git -C "$root" ls-files -z | tar -C "$root" --null -T - -cf - | tar -xf -

# Link the UCRT, as CPython does, and prefer its math functions to MinGW's, whose fma rounds more than once.
x86_64-w64-mingw32-gcc -dumpspecs | sed 's/-lmingwex/-lucrt -lmingwex/; s/-lmsvcrt/-lucrt/g' >"$work/ucrt.specs"
ucrt="-D_UCRT -D__MSVCRT_VERSION__=0x1400 -D__USE_MINGW_ANSI_STDIO=0"
# Win64 aligns the stack to 16 bytes, yet GCC spills wider vectors there with aligned moves (GCC bug 54412).
unaligned=-Wa,-muse-unaligned-vector-move
includes="-I$work/windows/include -I$work/numpy-$numpy/numpy/_core/include"
CC="ccache x86_64-w64-mingw32-gcc" CFLAGS="-DNDEBUG -DMS_WIN64 $defines $ucrt $unaligned $includes" CPPFLAGS='' \
  LDSHARED="x86_64-w64-mingw32-gcc -specs=$work/ucrt.specs -shared -static-libgcc -s" \
  LDFLAGS="-Wl,--no-insert-timestamp $work/windows/$library.dll" SETUPTOOLS_EXT_SUFFIX=.pyd \
  quietly "$python" setup.py bdist_wheel --plat-name win_amd64 --dist-dir "$work/built"
name=$(basename "$work"/built/*-"$abi"-win_amd64.whl)

"$python" -m zipfile --extract "$work/built/$name" "$work/unpacked"
find "$work/unpacked" -name '*.pyd' -exec x86_64-w64-mingw32-objdump -p {} + >"$work/imports.txt"
if grep 'DLL Name' "$work/imports.txt" | grep -viE " ($library|kernel32|api-ms-win-crt-.*)\.dll"; then
  echo "the wheel needs a DLL that Windows and Python do not bring" >&2
  exit 1
fi
# The CPU may lack a path, so read the code as well. These are all the instructions that fault on unaligned vectors.
for path in avx2:ymm avx512:zmm; do
  x86_64-w64-mingw32-objdump -d "$work/unpacked/bezimp/_native/simd/${path%:*}.pyd" >"$work/code.txt"
  if ! grep -q "vfmadd.*%${path#*:}" "$work/code.txt" ||
    grep -E '\svmov(ap[sd]|dqa|nt)' "$work/code.txt" | grep '%[yz]mm' | grep -F '('; then
    echo "the ${path%:*} path lacks its instructions, or needs aligned memory" >&2
    exit 1
  fi
done
cp "$work/built/$name" "$root/wheelhouse/"
echo "built wheelhouse/$name"
if $build_only; then exit; fi

apt_install wine wine64
pip_for_windows download --dest "$work/wheels" "$work/built/$name" pip pytest colorama hypothesis python-flint sympy
export WINEPREFIX=$work/wine WINEDEBUG=-all WINEPATH="Z:$work/windows/Library/bin"
# Windows Python needs its standard streams to be pipes.
wine() { true | /usr/lib/wine/wine64 "$@" 2>&1 | cat; }
[ -d "$WINEPREFIX" ] || quietly wine winecfg -v win10
# Wine 8 lacks crealf, which NumPy calls, so take Microsoft's C runtime, which came with Python. It also lacks
# VariantToString, which platform.uname() reaches through _wmi.
export WINEDLLOVERRIDES="ucrtbase=n,b"
rm -f "$work"/windows/DLLs/_wmi*.pyd
windows_python() { wine "$work/windows/python.exe" "$@"; }

pip=("Z:$(find "$work/wheels" -name 'pip-*.whl' | sort -V | tail -1)/pip" install --no-index --no-compile)
rm -rf "$work"/windows/Lib/site-packages/bezimp*  # from an earlier run
quietly windows_python "${pip[@]}" --no-deps "Z:$work/built/$name"
quietly windows_python "${pip[@]}" --find-links "Z:$work/wheels" bezimp pytest hypothesis python-flint sympy
rm -rf src
# The README's command, through the launcher that pip made.
command=$(sed -n 's/^\$ bezimp //p' README.md)
eval "wine \"\$work/windows/Scripts/bezimp.exe\" $command" | tr -d '\r' |
  diff - <(grep -A1 '^\$ bezimp ' README.md | tail -1)
paths=$(windows_python -c 'from bezimp._native.bindings.vector_paths import vector_paths; print(*vector_paths())')
for path in ${paths%$'\r'}; do
  echo "vector path $path"
  BEZIMP_VECTOR_PATH=$path windows_python -m doctest README.md
  BEZIMP_VECTOR_PATH=$path windows_python ci/core_tests.py -q "$@"
done
[[ $paths == *avx512* ]] || echo "this CPU has no AVX-512, so that path was compiled and not run"
