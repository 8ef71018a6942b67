"""Invents networks of lines, with their traffic."""
