"""Fuzzing of the parsers that we wrote. docs/limits.md gives the method."""
