"""What editors need for data entry, made from the ontology."""
