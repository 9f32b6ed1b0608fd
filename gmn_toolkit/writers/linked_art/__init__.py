"""Exports an expanded graph as Linked Art: a folder with one JSON file for each record.

It follows CRM patterns, not shortcuts. A node's statements are loaded into a ``Node``, and each
Linked Art pattern takes out those that it has a key for. What remains is written as plain
statements, so that nothing is lost. ``depth`` counts how far a node is nested in its record.

Start with ``exporter.py``, then read ``record_json.py`` and ``tracked_graph.py``.
"""
