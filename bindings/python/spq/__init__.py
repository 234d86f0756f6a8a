from ._curve import Curve, Matrix, Result
from ._errors import BadPrimeError, Error, InputError, MemoryLimitError, MissingEulerFactorError
from ._lseries import Moments
from ._native import version

__all__ = [
    "BadPrimeError",
    "Curve",
    "Error",
    "InputError",
    "Matrix",
    "MemoryLimitError",
    "MissingEulerFactorError",
    "Moments",
    "Result",
    "version",
]
