"""The pasaj command."""
