"""What importing bezimp and doing a first job adds to the time of importing NumPy and gmpy2."""

import os
import statistics
import subprocess
import sys

from common import duration, print_table

RUNS = 15
HEADER = ["First job", "Time", "Added to NumPy and gmpy2"]
JOBS = {
    "`import bezimp` alone": "pass",
    "the exact equation of a cubic": "bezimp.implicitize([(0, 0), (1, 2), (3, 2), (5, 1)])",
    "loading every subject": "[getattr(bezimp, name) for name in bezimp.__all__]",
}
PROGRAM = """from time import perf_counter as now
start = now()
import numpy, gmpy2
middle = now()
import bezimp
{}
print(middle - start, now() - middle)"""


def manual():
    yield HEADER
    with_bytecode = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}  # as after an installation
    for name, job in JOBS.items():
        command = [sys.executable, "-c", PROGRAM.format(job)]
        runs = [[*map(float, subprocess.check_output(command, env=with_bytecode).split())] for _ in range(RUNS)]
        needed, added = map(statistics.median, zip(*runs))
        yield name, duration(added), f"{added / needed:.0%}"


def main():
    header, *rows = manual()
    print_table("Start-up", header, rows)
