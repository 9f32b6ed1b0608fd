"""Reads any number of files, folders and graphs as one dataset. Never uses the network."""
