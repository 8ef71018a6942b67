"""The parts of network.py."""
