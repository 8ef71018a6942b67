"""Speed profiles and warning distances: the rules that the services derive from a line."""
