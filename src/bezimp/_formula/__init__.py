"""Formulas: reading them, and turning them into rational functions."""
