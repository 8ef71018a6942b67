"""Real field equipment on Modbus TCP, in place of the simulated field. Only `polling` and `serving` do I/O."""
