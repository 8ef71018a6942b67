"""The operator API, the event store and the desk. Never needed for safety."""
