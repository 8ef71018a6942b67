"""`pasaj verify`: faults played against a line in virtual time, and what came of them."""
