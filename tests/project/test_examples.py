import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import bezimp
from support.processes import EXAMPLES, INCLUDES, linux_only, python, run

CMAKE = shutil.which("cmake", path=os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")]))
CUBIC = [(0, 0), (1, 3), (2, -1), (4, 1)]


def built(name, tmp_path):
    pytest.importorskip("Cython")
    folder = shutil.copytree(EXAMPLES / name, tmp_path / name)
    python("setup.py", "build_ext", "--inplace", cwd=folder, env={**os.environ, "CFLAGS": "-O0"})
    return folder


def test_cython_extension(tmp_path):
    code = """import crossings, numpy as np
print(crossings.count_hits(np.array([[(0.0, 0), (1, h), (2, 0)] for h in (1, 2, 3)]), np.array([(0.0, 1), (2, 1)])))"""
    assert python("-c", code, cwd=built("cython_extension", tmp_path)) == "3\n"


def test_c_extension(tmp_path):
    output = python("-c", f"import side; print(side.value({CUBIC}, 1, 2))", cwd=built("c_extension", tmp_path))
    assert float(output) == bezimp.implicitize(CUBIC, exact=False)(1, 2)


@linux_only
@pytest.mark.skipif(not shutil.which("c++"), reason="needs a C++ compiler")
def test_the_header_is_cpp_and_checks_its_version(tmp_path):
    run(
        "c++",
        "-x",
        "c++",
        "-Wall",
        "-Wextra",
        "-Werror",
        "-shared",
        "-fPIC",
        "-DBEZIMP_API_VERSION=999",
        *INCLUDES,
        EXAMPLES / "c_extension" / "side.c",
        "-o",
        tmp_path / "side.so",
    )
    done = subprocess.run([sys.executable, "-c", "import side"], cwd=tmp_path, capture_output=True, text=True)
    assert "ImportError: this code needs version 999" in done.stderr


@linux_only
@pytest.mark.skipif(
    not CMAKE
    or not Path(sysconfig.get_config_var("LIBDIR") or "", sysconfig.get_config_var("LDLIBRARY") or "none").exists(),
    reason="needs CMake and a libpython",
)
def test_embedding(tmp_path):
    source, build = shutil.copytree(EXAMPLES / "embedding", tmp_path / "my source"), tmp_path / "my build"
    run(CMAKE, "-S", source, "-B", build, f"-DPython_EXECUTABLE={sys.executable}")
    run(CMAKE, "--build", build)
    expected = "y = 0.5: 2000 hits, no error\ny = 1: 1000 hits, no error\n"
    assert run(build / "embed", sys.executable) == expected
    assert run(build / "embed", env={**os.environ, "PATH": os.path.dirname(sys.executable)}) == expected
    assert os.fsencode(sys.executable) not in (build / "embed").read_bytes()


def test_one_job_on_a_pool():
    assert python(EXAMPLES / "one_job_on_a_pool.py") == "degree: 18\nsame equation: True\n"


def test_dask():
    pytest.importorskip("distributed")
    assert python(EXAMPLES / "dask_blocks.py") == "same equations: True\nsame hits: True\n"


def test_font_equations(tmp_path):
    font = pytest.importorskip("support.cases.fonts").truetype(tmp_path / "test.ttf")
    assert python(EXAMPLES / "font_equations.py", font) == "verified 10 equations; by total degree: {1: 2, 2: 8}\n"


def test_picture(tmp_path):
    pytest.importorskip("matplotlib")
    python(EXAMPLES / "picture.py", tmp_path / "picture.png")
    assert (tmp_path / "picture.png").stat().st_size > 10_000


def test_distance_field(tmp_path):
    pytest.importorskip("matplotlib")
    font = pytest.importorskip("support.cases.fonts").truetype(tmp_path / "test.ttf")
    report = python(EXAMPLES / "distance_field.py", font, "ao", tmp_path / "field.png")
    assert " points, from -" in report
    assert (tmp_path / "field.png").stat().st_size > 5000


def test_the_gallery_is_that_of_the_manual(tmp_path, monkeypatch):
    pytest.importorskip("matplotlib")
    monkeypatch.setenv("PYTHONUTF8", "1")
    table = python(EXAMPLES / "gallery.py", tmp_path / "gallery.png")
    assert table in (EXAMPLES.parent / "docs" / "formulas.md").read_text(encoding="utf-8")
    assert table.count("\n") == 10
