"""Writes paths as SVG path data."""

from .commands import path_data

__all__ = ["path_data"]
