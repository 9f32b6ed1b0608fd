"""Rules that are declared in the words of ``ontology/rule.ttl``, and not written as queries."""
