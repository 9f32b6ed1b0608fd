"""Checks CIDOC CRM data that the toolkit did not make, for ``gmn validate --crm``.

A dataset comes in, and a ``Validation`` goes out. Such data is not held to the strict form of the
toolkit's own output. Start at ``check_crm`` in ``checker.py``.
"""
