"""Applies a folder of shapes, or a project's own, to a graph."""
