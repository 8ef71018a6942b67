"""What `pasaj design` says of a plan: tables, findings and drawings. No service depends on it."""
