"""Several supervisions on one PostgreSQL: one works, and the others pass their desks on to it until their turn."""
