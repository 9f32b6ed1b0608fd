"""Linked Art: a folder with one JSON file a record, built from CRM patterns alone."""
