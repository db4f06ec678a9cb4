"""Equations of low degree, with proven distances."""
