"""The CMake package, the pkg-config file and `bezimp config`."""

import os
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

import bezimp
from bezimp.cli import main
from support.processes import linux_only, run

PACKAGE = Path(bezimp.get_include()).parent


@pytest.fixture
def moved(tmp_path):
    """What a toolchain reads of the package, in a folder with a space in its name."""
    folder = tmp_path / "site packages" / "bezimp"
    for name in ("include", "cmake", "pkgconfig"):
        shutil.copytree(PACKAGE / name, folder / name)
    shutil.copy(PACKAGE / "__init__.py", folder)
    return folder


def config(option, capsys):
    assert main(["config", option]) == 0
    return capsys.readouterr().out.removesuffix("\n")


def test_the_command_names_the_folders(capsys):
    assert config("--cmake-dir", capsys) == bezimp.get_cmake_dir()
    assert Path(bezimp.get_cmake_dir(), "bezimpConfig.cmake").exists()
    assert f"\nVersion: {bezimp.__version__}\n" in Path(config("--pkgconfig-dir", capsys), "bezimp.pc").read_text()


@pytest.mark.parametrize("words", [[], ["--cflags", "--cmake-dir"], ["--cflags", "extra"]])
def test_the_command_wants_one_option(words):
    with pytest.raises(SystemExit, match="2"):
        main(["config", *words])


@linux_only
@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_the_flags_compile_the_header(capsys):
    flags = shlex.split(config("--cflags", capsys))
    assert "bezimp_import" in run("cc", *flags, "-E", "-", input="#include <bezimp.h>\n")


@linux_only
@pytest.mark.skipif(not shutil.which("pkg-config"), reason="needs pkg-config")
def test_pkg_config(moved):
    environment = {**os.environ, "PKG_CONFIG_PATH": str(moved / "pkgconfig")}
    (flag,) = shlex.split(run("pkg-config", "--cflags", "--libs", "bezimp", env=environment))
    assert Path(flag.removeprefix("-I")).samefile(moved / "include")


@pytest.mark.skipif(not shutil.which("cmake"), reason="needs CMake")
@pytest.mark.parametrize(
    ("version", "found"),
    [("", True), (f"{bezimp.__version__} EXACT", True), ("0.1", True), ("99", False), ("0.1...<0.2", False)],
)
def test_cmake(moved, tmp_path, version, found):
    (tmp_path / "CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.19)
project(user NONE)
set(Python_INCLUDE_DIRS "/python headers")
find_package(bezimp {version} CONFIG REQUIRED PATHS "{moved.parent.as_posix()}" NO_DEFAULT_PATH)
get_target_property(folders bezimp::bezimp INTERFACE_INCLUDE_DIRECTORIES)
message("${{folders}}")
""")
    done = subprocess.run(["cmake", "-S", tmp_path, "-B", tmp_path / "build"], capture_output=True, text=True)
    assert (done.returncode == 0) == found
    assert (f"{moved.as_posix()}/include;/python headers" if found else bezimp.__version__) in done.stderr
