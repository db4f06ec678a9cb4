"""Child interpreters for the tests."""

import os
import subprocess
import sys
import sysconfig

import pytest

import bezimp
from support import ROOT

EXAMPLES = ROOT / "examples"
INCLUDES = [f"-I{bezimp.get_include()}", f"-I{sysconfig.get_paths()['include']}"]
SANITIZED = "asan" in os.environ.get("LD_PRELOAD", "")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's tools")
measures_memory = pytest.mark.skipif(SANITIZED or sys.platform != "linux", reason="needs Linux and the plain allocator")


def run(*command, **options):
    """The output of a command that must succeed."""
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def python(*arguments, **options):
    return run(sys.executable, *arguments, **options)
