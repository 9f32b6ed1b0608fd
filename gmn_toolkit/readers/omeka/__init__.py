"""Omeka S exports. They look like JSON-LD, but a JSON-LD parser would publish what is private."""
