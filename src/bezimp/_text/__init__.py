"""Equations and shapes as text: notation, C and GLSL, SymPy and reprs."""
