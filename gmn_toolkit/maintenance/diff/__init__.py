"""Compares two versions of the ontology by their meaning: ``gmn ontology diff``.

Two files, folders or git revisions come in, each as a ``Side``. An ``Outcome`` goes out, with a
finding for each change and the verdict major, minor or patch. The kinds of change are declared in
``shapes/changes/``. Start reading at ``comparison.py``.
"""
