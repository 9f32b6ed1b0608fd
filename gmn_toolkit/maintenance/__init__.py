"""Tools for those who edit the ontology and the shapes."""
