"""The ontology and the rules, read from Turtle into objects that the stages ask."""
