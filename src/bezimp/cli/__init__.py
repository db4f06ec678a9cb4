"""The `bezimp` command."""

import errno
import os
import sys
import warnings
from collections.abc import Sequence

from ._arguments import parse_arguments
from ._config import run_config
from ._contains import run_contains
from ._implicitize import run_implicitize
from ._intersect import run_intersect
from ._plot import run_plot
from ._terminal import complain

_COMMANDS = {
    "implicitize": run_implicitize,
    "intersect": run_intersect,
    "contains": run_contains,
    "plot": run_plot,
    "config": run_config,
}
# As a shell reports death by SIGINT and by SIGPIPE.
_INTERRUPTED, _PIPE_CLOSED = 130, 141


def _is_closed_pipe(error: OSError) -> bool:
    """Windows reports one as an invalid argument."""
    is_invalid = error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or (os.name == "nt" and is_invalid)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    try:
        options = parse_arguments(sys.argv[1:] if argv is None else argv)
        with warnings.catch_warnings():
            warnings.simplefilter("default")
            warnings.showwarning = lambda message, *_, **__: complain("warning", message)
            _COMMANDS[options.command](options)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        if _is_closed_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python's last flush fails again
            return _PIPE_CLOSED
        complain("error", f"{error.filename}: {error.strerror}" if error.filename else error)
        return 1
    except (ValueError, ArithmeticError, MemoryError, ImportError) as error:
        complain("error", str(error) or "not enough memory")
        return 1
    return 0
