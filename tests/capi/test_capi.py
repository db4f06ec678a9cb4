"""Programs that were compiled against each version's header, and how their files share the table."""

import ctypes
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from support.processes import INCLUDES, python, run

HERE = Path(__file__).parent
STORED = HERE.parent / "data" / "capi"
HEADERS = {
    "detailed": ["-DBEZIMP_DETAILED=1"],
    "current": [],
    "current as 3": ["-DBEZIMP_API_VERSION=3"],
    "stored 1": [f"-I{STORED / 'version1'}"],
    "stored 3": [f"-I{STORED / 'version3'}"],
}
BAD_ARGUMENT, NULL_POINTER, NOT_IMPORTED = 1, 14, 26
START = "#include <bezimp.h>\nint start(void) { return bezimp_import(); }\n"
USE = """#include <bezimp.h>
#ifdef __cplusplus
extern "C" {
#endif
int use(void)
{
    bezimp_intersections found;
    int status;
    memset(&found, 1, sizeof found);
    status = bezimp_intersect(NULL, NULL, 0, &found);
    bezimp_free_intersections(&found);
    return found.hit_count ? -1 : status;
}
int start_again(void) { return bezimp_import(); }
const char *text(int status) { return bezimp_status_text(status); }
#ifdef __cplusplus
}
#endif
"""


def has_system_gmp():
    probe = ["cc", "-E", "-x", "c", "-include", "gmp.h", "/dev/null"]
    return shutil.which("cc") and not subprocess.run(probe, capture_output=True).returncode


def written(path, text):
    path.write_text(text)
    return path


@pytest.mark.skipif(not has_system_gmp(), reason="plays a host that has its own GMP, so it needs libgmp-dev")
@pytest.mark.parametrize("header", HEADERS)
def test_every_function_from_a_host_with_its_own_gmp(shared_library, header):
    library = shared_library(*HEADERS[header], HERE / "capi_check.c", "-lgmp")
    assert ctypes.PyDLL(library).start() == 0
    check = ctypes.CDLL(library).check  # CDLL releases the GIL.
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: check(), range(200))) == {0}


@pytest.mark.parametrize("suffix", ["c", "cpp"])
def test_one_import_serves_every_file(shared_library, tmp_path, suffix):
    if suffix == "cpp" and not shutil.which("c++"):
        pytest.skip("needs a C++ compiler")
    sources = written(tmp_path / "start.c", START), written(tmp_path / f"use.{suffix}", USE)
    library = ctypes.PyDLL(shared_library("-O2", "-fno-exceptions", *sources))
    library.text.restype = ctypes.c_char_p
    assert library.use() == NOT_IMPORTED
    assert b"bezimp_import() has not been called" in library.text(NOT_IMPORTED)
    assert (library.start(), library.use(), library.start_again(), library.use()) == (0, BAD_ARGUMENT, 0, BAD_ARGUMENT)
    texts = {library.text(status) for status in range(NOT_IMPORTED + 2)}
    assert len(texts) == NOT_IMPORTED + 2


def test_libraries_do_not_disturb_each_other(shared_library, tmp_path):
    source = written(tmp_path / "use.c", USE)
    libraries = [ctypes.PyDLL(shared_library(*flags, source), ctypes.RTLD_GLOBAL) for flags in [*HEADERS.values(), []]]
    assert [library.start_again() for library in libraries[:-1]] == [0] * 5
    assert [library.use() for library in libraries] == [NULL_POINTER, *[BAD_ARGUMENT] * 4, NOT_IMPORTED]


@pytest.mark.parametrize("limit", [[], ["-DPy_LIMITED_API=0x030B0000"]])
@pytest.mark.parametrize("compiler", ["cc -x c -std=c99", "c++ -x c++ -std=c++11"])
def test_the_header_is_clean(shared_library, tmp_path, compiler, limit):
    if not shutil.which(compiler.split()[0]):
        pytest.skip("needs that compiler")
    flags = ["-fsyntax-only", "-pedantic", "-Wall", "-Wextra", "-Werror", INCLUDES[0], "-isystem", INCLUDES[1][2:]]
    assert run(*compiler.split(), *flags, *limit, written(tmp_path / "use.c", USE)) == ""


@pytest.mark.parametrize(
    ("header", "status"), [("stored 3", BAD_ARGUMENT), ("current", BAD_ARGUMENT), ("detailed", NULL_POINTER)]
)
def test_cython_modules_get_the_statuses_of_their_version(shared_library, tmp_path, header, status):
    pytest.importorskip("Cython")
    code = """cimport bezimp.capi as bz
from bezimp.capi cimport BEZIMP_OK, bezimp_intersections, free_intersections
cdef bezimp_intersections found
print(bz.intersect(NULL, NULL, bz.BEZIMP_DEFAULT_TOL, &found))
free_intersections(&found)
assert bz.status_text(BEZIMP_OK) == b"no error"
"""
    if header != "stored 3":
        code += """
cdef int refuse(double fraction, void *data) noexcept nogil:
    return 1
cdef bz.bezimp_mpq point[2]
cdef bz.bezimp_rationals power
assert bz.implicitize_q_with_progress(0, point, NULL, 0, 1, refuse, NULL, &power) == bz.BEZIMP_CANCELLED
assert bz.is_bad_argument(bz.self_intersect(NULL, 0, NULL))
"""
    python(
        "-m",
        "cython",
        "-3",
        *(flag for flag in HEADERS[header] if flag.startswith("-I")),
        written(tmp_path / "user.pyx", code),
    )
    library = shared_library("-w", *HEADERS[header], tmp_path / "user.c", name="user.so")
    assert python("-c", "import user", cwd=Path(library).parent) == f"{status}\n"
