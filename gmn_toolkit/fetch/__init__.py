"""Downloads an Omeka S site into one export: a JSON array of a head, then the resources."""
