"""What operators are shown: the layout, the present status, and its changes as events. Nothing here does I/O."""
