"""The sealed commands (BAT 9): what each would do, its two steps, and the count of its uses."""
