"""Reads GEDCOM 5.5.1 and 7: persons, their families, and the sources that they cite."""
