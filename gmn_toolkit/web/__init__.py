"""``gmn serve``: a local page for one project. It decides nothing that a command could not.

Start with ``server.py``, which lists the steps. Each step is one module of routes, such as
``files_step.py``, and one template. ``request_guard.py`` says who may ask, and
``served_project.py`` which files may be touched.
"""
