"""Turns a GTFS timetable into a scenario."""
