"""Reads a project's own tables, with its own headings and several records a row."""
