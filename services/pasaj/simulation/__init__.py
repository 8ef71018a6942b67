"""Plays a scenario against the real nodes in virtual time, and judges the run."""
