"""The topic table and the safe link."""
