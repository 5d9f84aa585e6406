"""The errors that the package raises on purpose. The command line exits 2 on each."""


class ZadimError(Exception):
    """The base of every error below. The message names the cause and the way out."""


class InputError(ZadimError, ValueError):
    """A file, number or argument cannot be used as it is."""


class InexactError(InputError, TypeError):
    """A float, or something that is no number, stands where an exact rational is needed."""


class SelectorError(InputError):
    """A selector breaks the protocol, so no exact statement about it can be made."""


class LimitError(ZadimError):
    """The work asked for is past a stated limit."""
