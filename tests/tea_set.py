"""Where Martin Newell's teapot, teacup and teaspoon are. They state no licence, so they are not in the project."""

import os
from pathlib import Path

import pytest

FOLDER = Path(os.environ.get("BEZIMP_TEA_SET") or Path(__file__).resolve().parents[2] / "shared" / "cases" / "tea-set")

needs_tea_set = pytest.mark.skipif(not FOLDER.is_dir(), reason="set BEZIMP_TEA_SET to the folder of the tea set")
