"""Parses dates, names, money and durations as historical sources write them.

Text comes in; canonical dates, numbers and the parts of names go out. Nothing here knows RDF. Start
with ``dates.py`` for the canonical form of a date and ``spelled_dates.py`` for the other forms,
``quantities.py`` for numbers with units, and ``names/grammar.py`` for names.
"""
