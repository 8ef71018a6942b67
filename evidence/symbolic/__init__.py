"""Runs Python code on all of its inputs at once, with binary decision diagrams. It knows nothing of railways."""
