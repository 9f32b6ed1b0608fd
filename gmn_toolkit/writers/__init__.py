"""Writes expanded data. The same graph always gives the same bytes."""
