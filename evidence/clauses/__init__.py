"""Holds the tests' clause tags against the register of CFR's clauses, and writes docs/conformance.md."""
