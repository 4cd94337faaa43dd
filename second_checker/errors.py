"""The two ways in which a file fails."""


class Rejected(Exception):
    """The certificate was understood, and is not a proof."""


class Unreadable(Exception):
    """The input is malformed, past a limit, or outside what this checker covers."""
