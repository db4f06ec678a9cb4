"""The `config` command, which tells a C toolchain where bezimp is."""

import argparse
import os
import shlex
import subprocess
import sysconfig

from .. import get_cmake_dir, get_include


def run_config(options: argparse.Namespace) -> None:
    if options.cmake_dir:
        print(get_cmake_dir())
    elif options.pkgconfig_dir:
        print(os.path.join(os.path.dirname(get_include()), "pkgconfig"))
    else:
        folders = dict.fromkeys([get_include(), sysconfig.get_path("include"), sysconfig.get_path("platinclude")])
        join = subprocess.list2cmdline if os.name == "nt" else shlex.join
        print(join([f"-I{folder}" for folder in folders]))
