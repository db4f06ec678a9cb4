"""Where Martin Newell's teapot, teacup and teaspoon are. They state no licence, so they are not in the project."""

import os
from pathlib import Path

import pytest

FOLDER = Path(name).resolve() if (name := os.environ.get("BEZIMP_TEA_SET")) else None

needs_tea_set = pytest.mark.skipif(FOLDER is None, reason="set BEZIMP_TEA_SET to the folder of the tea set")
