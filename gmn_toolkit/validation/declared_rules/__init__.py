"""Rules that are declared with the terms of ``ontology/rule.ttl``, and not written as queries.

A declaration in a shapes graph comes in, such as "the birth is not later than the death". Two
things go out, and must agree: a standard SPARQL constraint that any SHACL engine can run, and the
same results computed directly from the data, which is much faster.

Start at ``derivation.py``. ``declaration.py`` is the interface that each kind of rule implements,
in ``date_comparison.py``, ``link_rules.py`` or ``value_rules.py``.
"""
