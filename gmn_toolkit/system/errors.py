"""The one exception that the toolkit raises on purpose."""


class GmnError(Exception):
    """The job could not run. The message is written for the user and says what to do."""
