"""Measures speed and memory on invented data. Run it with ``make bench``."""
