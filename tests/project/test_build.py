import runpy
from unittest import mock

from support import ROOT

SETUP = ROOT / "setup.py"


def test_builds_that_differ_share_no_files(monkeypatch):
    """C generated for one NumPy does not compile against another, and a checked module must not be shipped."""
    generated, compiled = set(), set()
    for version, checked in [("2.4.0", "0"), ("2.5.0", "0"), ("2.4.0", "1")]:
        monkeypatch.setattr("numpy.__version__", version)
        monkeypatch.setenv("BEZIMP_CHECKED", checked)
        with mock.patch("Cython.Build.cythonize") as cythonize, mock.patch("setuptools.setup") as setup:
            runpy.run_path(str(SETUP))
        generated.add(cythonize.call_args.kwargs["build_dir"])
        compiled.add(setup.call_args.kwargs["options"]["build"]["build_base"])
    assert len(generated) == len(compiled) == 3
