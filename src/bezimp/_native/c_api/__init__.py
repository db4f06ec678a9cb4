"""The functions of the C API: each checks its arguments, runs the kernels that Python runs, and copies results out."""
