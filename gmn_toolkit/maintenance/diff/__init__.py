"""Compares two states of the ontology by their meaning, and judges the new version number."""
