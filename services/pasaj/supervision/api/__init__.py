"""The HTTP side of supervision. docs/desk.md describes each route."""
