"""Runs a user's SPARQL query, for ``gmn query``. It uses no network and changes nothing.

The text of a query and the inputs come in, and a table of answers goes out. Start with
``runner.py``. ``translation.py`` rewrites the query so that it compares dates and amounts by their
meaning.
"""
