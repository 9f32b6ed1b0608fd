"""Dates, names and money as the sources write them, each with one grammar and no RDF."""
