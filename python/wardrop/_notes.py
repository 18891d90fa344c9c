"""The library's failures become exceptions, and its notes warnings."""


class Error(Exception):
    """A run failed, for lack of memory or disk or through a numerical breakdown."""


class InputError(Error, ValueError):
    """The input is wrong. The message gives the place, the cause and the remedy."""


class WardropWarning(UserWarning):
    """Something in the input or in the result looks wrong, or the gap was not reached."""


class AssumptionWarning(WardropWarning):
    """The input left something open, and a default or a guess was used."""
