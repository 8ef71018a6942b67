"""Runs nodes: over MQTT in real time, or in virtual time."""
