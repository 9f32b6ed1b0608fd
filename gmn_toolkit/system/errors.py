"""The one exception that the toolkit raises on purpose."""


class GmnError(Exception):
    """The job could not run. The message is written for the user and says what to do.

    It is raised where the command would exit with 2. Mistakes in the data are findings instead.

    Example:
        >>> import gmn_toolkit
        >>> try:
        ...     gmn_toolkit.validate("missing.ttl")
        ... except GmnError as error:
        ...     print("missing.ttl" in str(error))
        True
    """
