"""Decides which shapes and queries can take a fast path and still give pySHACL's results.

A shape or a query comes in. Out goes what it reads and the values for which pySHACL is still
needed, or else ``UnprovenError``. Start with ``proofs.py``, then ``core_shapes.py`` or
``queries.py``.
"""
