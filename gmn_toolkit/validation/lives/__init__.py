"""Checks on lives that no SHACL shape can make in linear time.

In come the input graph and the hits of the shapes; out go further hits, whose rules and messages
are in ``shapes/toolkit/``. Start with ``checks.py``, which runs the checks in order, and
``life_facts.py``, from which they all read.
"""
