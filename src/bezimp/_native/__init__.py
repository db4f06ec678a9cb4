"""Compiled kernels. Private: nothing here is covered by the compatibility promise."""
