"""The database: events, users and logins. Every call here may block, so none is made on the event loop."""
