"""The demo's line, its day of trains and its controls."""
