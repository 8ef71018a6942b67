"""Exhaustive exploration of the real controller code. docs/exploration.md states the method."""
