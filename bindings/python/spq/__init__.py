"""Point counts on smooth plane quartics over Q, through libspq.

>>> import spq
>>> spq.Curve("x^3*y + y^3*z + z^3*x").trace(29)
6
"""

from ._curve import Curve, Matrix, Result
from ._errors import BadPrimeError, Error, InputError, MemoryLimitError
from ._native import version

__all__ = ["BadPrimeError", "Curve", "Error", "InputError", "Matrix", "MemoryLimitError", "Result", "version"]
