import shutil
import sys

import pytest

from support.processes import INCLUDES, run


@pytest.fixture(scope="session")
def shared_library(tmp_path_factory):
    """Builds a library from sources and flags. Their include folders come before bezimp's own."""
    if sys.platform != "linux" or not shutil.which("cc"):
        pytest.skip("needs Linux and a C compiler")

    def build(*arguments, name="library.so"):
        library = tmp_path_factory.mktemp("library") / name
        run("cc", "-Wall", "-Werror", "-shared", "-fPIC", *arguments, *INCLUDES, "-o", library)
        return str(library)

    return build
