"""The one error that users are meant to see."""


class Refused(Exception):
    """The work cannot be done. The message names the cause and the mend; nothing was stored."""
