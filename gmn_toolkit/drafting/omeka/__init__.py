"""The draft of a mapping for an Omeka S site with templates of its own, for ``gmn init``.

In come exports and template files. Out goes the TOML of the ``[[template]]`` entries, with whatever
is undecided as comments. Start with ``draft_templates`` in ``template_drafts.py``.
``site_templates.py`` collects the fields, and ``label_matching.py`` guesses what they mean.
"""
