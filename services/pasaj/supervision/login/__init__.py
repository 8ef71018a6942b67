"""Who is asking: the link, passwords, and the sessions that they open."""
