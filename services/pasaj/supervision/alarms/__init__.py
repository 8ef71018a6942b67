"""Alarms after ISA-18.2: what needs someone's attention, and what they have done about it."""
