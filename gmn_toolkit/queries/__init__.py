"""Runs a user's SPARQL query on the data. It never uses the network, and changes nothing."""
