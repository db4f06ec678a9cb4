"""Runs the tests with each dependency at the lowest version that pyproject.toml allows. Run it with CPython 3.11.

Options that it does not know go to pytest.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# The tests must import the installed wheel. Compiling every dependency to bytecode takes over a minute.
ENVIRONMENT = {**os.environ, "PYTHONPATH": "", "PIP_QUIET": "1", "PIP_COMPILE": "0"}


def pins(requirements):
    """Each `name>=version` as `name==version`. A requirement without a lower bound is left to pip."""
    bounds = (re.match(r"([\w.-]+)[^;]*?>=\s*([\w.]+)", requirement) for requirement in requirements)
    return sorted({f"{bound[1]}=={bound[2]}" for bound in bounds if bound})


def run(*command):
    if status := subprocess.run(command, cwd=ROOT, env=ENVIRONMENT).returncode:
        sys.exit(status)


def new_python(folder, requirements):
    print(*requirements, flush=True)
    run(sys.executable, "-m", "venv", folder)
    run(folder / "bin/python", "-m", "pip", "install", *requirements)
    return folder / "bin/python"


def build_wheel(work, requirements):
    """From an sdist, so that no C from a newer Cython is reused."""
    python = new_python(work / "build", [*pins(requirements), "build"])
    run(python, "-m", "build", "--quiet", "--no-isolation", "--outdir", work, ROOT)
    return next(work.glob("*.whl"))


def main():
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--wheel", type=Path, help="test this wheel, instead of building with the lowest build tools")
    options, pytest_options = parser.parse_known_args()
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    extras = settings["project"]["optional-dependencies"]
    requirements = [each for name, extra in extras.items() if name != "bench" for each in extra]
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        wheel = options.wheel.resolve() if options.wheel else build_wheel(work, settings["build-system"]["requires"])
        lowest = pins(settings["project"]["dependencies"] + requirements)
        run(new_python(work / "test", [f"{wheel}[test]", *lowest]), "-m", "pytest", *pytest_options)


if __name__ == "__main__":
    main()
