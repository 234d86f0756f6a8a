"""The exceptions."""


class Error(Exception):
    """Any failure of the library. The message names the cause."""


class InputError(Error, ValueError):
    """The curve, the prime, the range or an option is not allowed."""


class BadPrimeError(InputError):
    """The prime divides the discriminant."""


class MissingEulerFactorError(InputError):
    """The Euler factor at a bad prime is needed. The message names the primes."""


class MemoryLimitError(Error, MemoryError):
    """The work does not fit in the memory allowed."""
