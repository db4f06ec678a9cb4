"""Kernels for where curves meet each other, themselves and points."""
