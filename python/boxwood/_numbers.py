"""Python's numbers as exact rationals."""

import numbers
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import TypeAlias, TypeGuard

from ._errors import ModelError

Number: TypeAlias = int | float | Fraction | Decimal | str

# The limit of the model languages. A short text could otherwise stand for a number that fills the memory.
MAX_EXPONENT = 1000


def is_number(value: object) -> bool:
    return isinstance(value, numbers.Complex | Decimal | str) and not isinstance(value, bool)


def is_complex(value: object) -> TypeGuard[complex]:
    return isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)


def exact(value: object) -> Fraction:
    """The number that a value stands for. For a float that is its exact binary value."""
    try:
        number = Decimal(value) if isinstance(value, str) and "/" not in value else value
        if isinstance(number, Decimal) and abs(number.adjusted()) > MAX_EXPONENT:
            raise OverflowError(f"its exponent is past the limit of ±{MAX_EXPONENT}")
        if isinstance(number, numbers.Rational):
            return Fraction(int(number.numerator), int(number.denominator))
        if isinstance(number, str):
            return Fraction(number)
        if hasattr(number, "as_integer_ratio"):
            return Fraction(*number.as_integer_ratio())
    except (InvalidOperation, ZeroDivisionError):
        raise ModelError(f"{value!r} is not a number") from None
    except (OverflowError, ValueError) as cause:
        raise ModelError(f"{value!r} cannot be a number in a model: {cause}") from None
    raise TypeError(f"a {type(value).__name__} cannot be a number in a model")
