"""The line and its scenarios as typed values, and the readers of their files."""
