"""Simulated trains and equipment."""
