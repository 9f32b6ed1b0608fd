"""Editing a mapping in place, with its comments kept, as the screen "Columns" does.

``project_tables`` lists what can be edited.
``mapped_sheet`` opens a sheet with its mapping, and checks and saves an edit. ``column_uses`` tells
what each column means, ``legal_terms`` what it may mean, and ``table_edits`` changes that.
``open_questions`` finds and answers the questions of a draft.
"""
