"""Automatic level crossings to the requirements of CFR, the Romanian railway."""
