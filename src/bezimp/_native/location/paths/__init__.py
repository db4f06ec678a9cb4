"""Whole paths: their packed form, winding numbers and nearest points."""
