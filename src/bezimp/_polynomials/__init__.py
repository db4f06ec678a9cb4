"""Polynomials in the Bernstein and power bases: changes of basis, subdivision and evaluation."""
