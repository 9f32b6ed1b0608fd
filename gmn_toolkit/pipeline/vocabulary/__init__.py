"""The vocabulary that a run works with: the installed one, with a project's own files."""
