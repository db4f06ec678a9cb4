"""Builds the Cython modules. BEZIMP_CHECKED=1 turns bounds checks and assertions on."""

import multiprocessing
import os
import sysconfig
from pathlib import Path

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

PACKAGE = Path("src/bezimp")
HEADER_FOLDERS = ["include", "_native/runtime", "_native/simd"]
CHECKED = os.environ.get("BEZIMP_CHECKED") == "1"
# Generated C fits one NumPy and one set of checks, and file times cannot tell that either has changed.
BUILD = f"build/numpy-{numpy.__version__}{'-checked' if CHECKED else ''}"
# Only these modules may use wider instructions: they are imported after a CPU check.
VECTOR_FLAGS = {
    "avx2": ["-mavx2", "-mfma"],
    "avx512": ["-mavx2", "-mfma", "-mavx512f", "-mavx512dq"],
}
# The error bounds count every rounding, so the compiler must not fuse any.
GNU_FLAGS = ["-ffp-contract=off", "-fno-math-errno", "-fno-wrapv", "-fvisibility=hidden"]
OPTIMISATION = ["-O1", "-g1"] if CHECKED else ["-O3", "-g0"]


def has_vector_paths() -> bool:
    """MSVC has no operators on vector types, so Windows builds take the portable path."""
    return sysconfig.get_platform().endswith("x86_64")


def extension(source: Path) -> Extension:
    return Extension(
        ".".join(source.relative_to("src").with_suffix("").parts),
        [source.as_posix()],
        include_dirs=[*(str(PACKAGE / folder) for folder in HEADER_FOLDERS), numpy.get_include()],
        define_macros=[("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION"), ("BEZIMP_CHECKED", str(int(CHECKED)))],
        extra_compile_args=list(VECTOR_FLAGS.get(source.stem, [])),
        depends=[path.as_posix() for path in PACKAGE.rglob("*.h")],
    )


class BuildExtensions(build_ext):
    def build_extensions(self) -> None:
        msvc = self.compiler.compiler_type == "msvc"
        for module in self.extensions:
            module.extra_compile_args += ["/fp:precise"] if msvc else GNU_FLAGS + OPTIMISATION
        self.parallel = self.parallel or os.cpu_count()
        super().build_extensions()


if __name__ == "__main__" and multiprocessing.get_start_method() == "forkserver":  # Linux's default from Python 3.14.
    multiprocessing.set_start_method("fork", force=True)

sources = [path for path in sorted(PACKAGE.rglob("*.pyx")) if has_vector_paths() or path.stem not in VECTOR_FLAGS]
setup(
    cmdclass={"build_ext": BuildExtensions},
    options={"build": {"build_base": BUILD}},
    ext_modules=cythonize(
        [extension(source) for source in sources],
        build_dir=BUILD,
        include_path=["src"],
        nthreads=os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0,  # Others rerun this file.
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
            "freethreading_compatible": True,
        },
    ),
)
