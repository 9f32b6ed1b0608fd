"""Parses medieval personal names, such as "Luca Doria q. Andrea".

A name and the ontology's word lists come in. Out come the bearer's own name, former family name,
titles, forefathers and husband. Start with ``grammar.py``.
"""
