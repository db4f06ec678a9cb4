import ctypes
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from support.processes import INCLUDES, linux_only, run


def has_system_gmp():
    probe = ["cc", "-E", "-x", "c", "-include", "gmp.h", "/dev/null"]
    return shutil.which("cc") and not subprocess.run(probe, capture_output=True).returncode


@linux_only
@pytest.mark.skipif(not has_system_gmp(), reason="plays a host that has its own GMP, so it needs libgmp-dev")
def test_every_function_from_a_host_with_its_own_gmp(tmp_path):
    library = str(tmp_path / "check.so")
    run(
        "cc",
        "-Wall",
        "-Werror",
        "-shared",
        "-fPIC",
        *INCLUDES,
        Path(__file__).with_name("capi_check.c"),
        "-lgmp",
        "-o",
        library,
    )
    assert ctypes.PyDLL(library).start() == 0
    check = ctypes.CDLL(library).check  # CDLL releases the GIL.
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: check(), range(200))) == {0}
