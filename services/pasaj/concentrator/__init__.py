"""Receivers' measurements in, section states out."""
