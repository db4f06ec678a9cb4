"""Inputs: seeded families of awkward curves, patches and files, and known examples."""
