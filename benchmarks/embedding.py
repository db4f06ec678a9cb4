"""What a C program pays, in start-up time and memory, to reach bezimp. It needs Linux, cc and a shared libpython."""

import os
import resource
import statistics
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

import bezimp

RUNS = 11
# STAGE 0 does not link Python, 1 starts it, and 2 also imports bezimp. Each then prints its peak memory in KiB.
HOST = r"""
#if STAGE
#include <bezimp.h>
#endif
#include <stdio.h>

int main(int argc, char **argv)
{
#if STAGE
    PyConfig config;
    PyConfig_InitPythonConfig(&config);
    PyConfig_SetBytesString(&config, &config.program_name, argv[1]);
    if (PyStatus_Exception(Py_InitializeFromConfig(&config)) || (STAGE == 2 && bezimp_import() < 0))
        return 1;
#endif
    char line[256];
    long peak = 0;
    FILE *status = fopen("/proc/self/status", "r");
    while (fgets(line, sizeof line, status))
        sscanf(line, "VmHWM: %ld", &peak);
    printf("%ld\n", peak);
    return 0;
}
"""
STAGES = ["A C program alone", "With Python started", "With `bezimp_import()` done"]


def build(stage, folder):
    program, libraries = Path(folder, f"host{stage}"), sysconfig.get_config_var("LIBDIR")
    python = [f"-L{libraries}", f"-Wl,-rpath,{libraries}", f"-lpython{sysconfig.get_config_var('LDVERSION')}"]
    includes = [f"-I{bezimp.get_include()}", f"-I{sysconfig.get_path('include')}"]
    command = ["cc", "-O2", f"-DSTAGE={stage}", *includes, "-x", "c", "-", "-o", program, *(python if stage else [])]
    subprocess.run(command, input=HOST, text=True, check=True)
    return program


def child_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(program):
    start = child_seconds()
    peak = int(subprocess.check_output([program, sys.executable]))
    return 1e3 * (child_seconds() - start), peak * 1024 / 1e6


def main():
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # NumPy's idle threads would count as start-up time.
    print("| Host | Start-up, in CPU time | Peak memory |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        # An installed package has its bytecode compiled. Here the first run compiles it, and the median ignores that.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = folder
        for stage, title in enumerate(STAGES):
            program = build(stage, folder)
            milliseconds, megabytes = map(statistics.median, zip(*(measure(program) for _ in range(RUNS))))
            print(f"| {title} | {milliseconds:.0f} ms | {megabytes:.0f} MB |")


if __name__ == "__main__":
    main()
