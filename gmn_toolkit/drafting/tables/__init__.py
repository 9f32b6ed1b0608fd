"""Drafts a mapping from tables' headings and first rows. It copies no cell but a placeholder's."""
