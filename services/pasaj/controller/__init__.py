"""Approach tracking, the closing sequence, faults and commands."""
