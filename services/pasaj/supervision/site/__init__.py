"""Work on site: maintenance mode, notes on faults, and tests on request."""
