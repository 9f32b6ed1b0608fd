"""Writes the dataset as a static site, in which the record ``BASE + x`` is ``x/index.html``.

Start with ``exporter.py``, which lists the files. ``addresses.py`` gives each record its folder,
``record_pages.py`` renders one record, and ``overview_pages.py`` the home page, lists and search.
"""
