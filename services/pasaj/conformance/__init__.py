"""Plays the adapter against a vendor's interlocking, and judges its frames. Only `live` does any I/O."""
