"""What is found at bad primes."""

from __future__ import annotations

import operator
from dataclasses import dataclass
from typing import SupportsIndex

from ._native import Handle, library
from ._text import integer_of, integer_text

#: In the order of their codes.
KINDS = ["good", "removable", "good for the Jacobian", "semistable", "tame", "wild"]


@dataclass(frozen=True)
class Reduction:
    """A curve at one prime."""

    p: int
    #: The exponent of the conductor.
    exponent: int
    kind: str


def in_decimal(value: SupportsIndex) -> bytes:
    return integer_text(operator.index(value)).encode()


def integers_of(handle: Handle) -> list[int]:
    count = library().spq_integers_count(handle)
    return [integer_of(library().spq_integers_get(handle, index).decode()) for index in range(count)]
