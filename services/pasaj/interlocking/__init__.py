"""The automatic block, guarding signals, and the path of commands and status."""
