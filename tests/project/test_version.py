"""The version is written once, in `bezimp.__version__`, and everything that shows it agrees."""

import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

import bezimp
from support import ROOT


def test_the_changelog_starts_with_this_version():
    headings = re.findall(r"^## (.*)", (ROOT / "CHANGELOG.md").read_text(encoding="utf-8"), re.M)
    assert headings[0] == bezimp.__version__


def test_the_installed_metadata_has_this_version():
    beside = metadata.distributions(name="bezimp", path=[str(Path(bezimp.__file__).parents[1])])
    versions = [each.version for each in beside if each.read_text("WHEEL")]
    if not versions:
        pytest.skip("bezimp is imported from its source folder")
    assert versions == [bezimp.__version__]


def test_the_command_prints_this_version():
    output = subprocess.check_output([sys.executable, "-m", "bezimp", "--version"], text=True)
    assert output == f"bezimp {bezimp.__version__}\n"
