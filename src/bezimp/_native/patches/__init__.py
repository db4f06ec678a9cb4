"""Exact equations of surfaces."""
