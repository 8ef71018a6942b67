"""Passages, track-circuit findings, trends and availability, worked out from field reports. It does no I/O."""
