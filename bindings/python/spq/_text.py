"""From Python's and Sage's ways of giving a curve to the text that the library reads."""

from __future__ import annotations

import decimal
import operator
from collections.abc import Iterable, Mapping
from typing import Any

from ._errors import InputError


def integer_text(value: int) -> str:
    """str() refuses integers of more than 4300 digits, and Decimal does not."""
    return format(decimal.Decimal(value), "f")


def integer_of(text: str) -> int:
    return int(decimal.Decimal(text))


def rational_text(value: Any) -> str:
    """Sage has methods where Python has attributes."""
    try:
        if hasattr(value, "parent") and value.parent().characteristic() != 0:
            raise TypeError
        parts = [value.numerator, value.denominator]
        above, below = (operator.index(part() if callable(part) else part) for part in parts)
    except (AttributeError, TypeError):
        raise InputError(f"the coefficient {value!r} is not an integer or a fraction") from None
    return f"({integer_text(above)}/{integer_text(below)})"


def polynomial_text(polynomial: Any) -> str:
    """The generators take the roles of x, y and z in their order, unless those are their names."""
    ring = polynomial.parent()
    if ring.characteristic() != 0:
        raise InputError("the polynomial must have rational coefficients; give the prime separately")
    terms = polynomial.dict()
    if not all(isinstance(exponents, Iterable) for exponents in terms):
        raise InputError("the polynomial must be in a ring with two or three generators")
    names = [name.lower() for name in ring.variable_names()]
    used = [i for i in range(len(names)) if len(names) <= 3 or any(exponents[i] for exponents in terms)]
    if len(used) > 3:
        raise InputError("too many variables: a plane curve has at most three")
    own = [names[i] for i in used]
    roles = dict(zip(used, own if len(set(own) & set("xyz")) == len(own) else "xyz"))

    def monomial(exponents: Any) -> str:
        return "".join(f"*{role}^{exponents[i]}" for i, role in roles.items() if exponents[i])

    return "+".join(rational_text(c) + monomial(exponents) for exponents, c in terms.items()) or "0"


def curve_text(curve: Any) -> bytes:
    if hasattr(curve, "defining_polynomial"):
        curve = curve.defining_polynomial()
    if isinstance(curve, str):
        text = curve
    elif hasattr(curve, "monomials") and hasattr(curve.parent(), "characteristic"):
        text = polynomial_text(curve)
    elif (hasattr(curve, "__iter__") or hasattr(curve, "__len__")) and not isinstance(curve, (bytes, set, Mapping)):
        coefficients = [rational_text(coefficient) for coefficient in curve]
        if len(coefficients) != 15:
            raise InputError(f"a list must hold 15 coefficients, and this one has {len(coefficients)}")
        text = "[" + ",".join(coefficients) + "]"
    else:
        raise TypeError(f"a curve is a string, 15 coefficients or a Sage polynomial, and not {type(curve).__name__}")
    # C would stop reading at a zero.
    if "\0" in text:
        raise InputError(f"syntax error at position {text.index(chr(0)) + 1}: unexpected zero character")
    return text.encode(errors="surrogatepass")
