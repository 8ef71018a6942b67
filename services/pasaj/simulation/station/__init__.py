"""The safety monitor for stations. It knows the line file and the trace, and shares no code with what it judges."""
