"""Data that are exact, so that a theorem needs no radius and no guess.

The rule `meant` takes a short double as written, and doubts every other. So wherever exactness is lost
here, the double that is left is never a short one.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import TYPE_CHECKING, Any

from sdpcert._algebraic import Algebraic, Precise, from_sympy
from sdpcert.errors import Unreadable, Unsupported

if TYPE_CHECKING:
    from typing_extensions import Self

_SHORT_DIGITS, _SHORT_BITS, _LARGEST_EXPONENT = 7, 24, 300


def is_short(number: float) -> bool:
    """Whether a person would type it, as in the rule `meant`."""
    if not math.isfinite(number):
        return False
    above, below = number.as_integer_ratio()
    is_plain = above.bit_length() + below.bit_length() <= _SHORT_BITS
    return is_plain or float(f"{number:.{_SHORT_DIGITS}g}") == number


def as_written(number: float) -> Fraction:
    return Fraction(float.__repr__(number))


def doubted(number: float) -> float:
    """A rounded result, moved by its last bit if it would pass for exact."""
    return math.nextafter(number, number * math.inf) if number and is_short(number) else number


def double(value: Precise) -> float:
    """The nearest double, or the next if that would pass for another number."""
    if isinstance(value, Algebraic):
        return doubted(double(value.near))
    if value and not Fraction(1, 10**_LARGEST_EXPONENT) < abs(value) < 10**_LARGEST_EXPONENT:
        raise Unsupported("an exact number is beyond the range of doubles; rescale the model")
    nearest = float(value)
    return nearest if as_written(nearest) == value else doubted(nearest)


def rational(value: Any) -> Fraction:
    if isinstance(value, Exact):
        return value.fraction
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, float):
        if not is_short(value):
            raise Unreadable(f'{value} may be rounded; give a Fraction, or a string such as "1/3"')
        return as_written(value)
    if isinstance(value, str | Decimal):
        try:
            above, below = map(Decimal, (str(value) + "/1" * ("/" not in str(value))).split("/"))
            if max(abs(part.adjusted()) for part in (above, below)) > 100 * _LARGEST_EXPONENT:
                raise OverflowError
            return Fraction(above) / Fraction(below)
        except (ArithmeticError, ValueError):
            raise Unreadable(f"{value!r} is no finite decimal or fraction") from None
    if not hasattr(value, "is_Rational"):
        raise TypeError(
            f"expected an int, Fraction, str or SymPy number, not {type(value).__name__}"
        )
    if not (expanded := value.expand()).is_Rational:
        raise Unsupported(f"{value} is not rational; sdpcert.constant takes algebraic numbers")
    return rational(expanded)


def precise(value: Any) -> Precise:
    return rational(value) if getattr(value, "is_Rational", True) else from_sympy(value)


def _known(value: Any) -> Fraction | None:
    is_known = isinstance(value, Rational | Exact) or (isinstance(value, float) and is_short(value))
    return rational(value) if is_known else None


def _arithmetic(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    def apply(*pair: Any) -> Any:
        if not all(isinstance(each, Rational | float) for each in pair):
            return NotImplemented
        known = list(map(_known, pair))
        if None not in known and isinstance(result := operation(*known), Rational):
            return Exact(result)
        result = operation(*map(float, pair))
        if result == 0 and all(map(math.isfinite, pair)):
            # An exact number and its own double do not cancel.
            result = float(
                operation(
                    *(as_written(a) if b is None else b for a, b in zip(pair, known, strict=True))
                )
            )
        return doubted(result) if isinstance(result, float) else result

    return apply


def _reflected(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return _arithmetic(lambda right, left: operation(left, right))


def _comparison(operation: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    def apply(own: Exact, other: Any) -> bool:
        known = _known(other)
        return operation(float(own), other) if known is None else operation(own.fraction, known)

    return apply


class Exact(float):
    """A float whose arithmetic stays exact, for libraries such as PEPit that demand floats.

    It takes an int, a Fraction, a string such as "3/10", or a rational SymPy number. Sums, products,
    quotients and whole powers with those, and with floats of up to seven digits, are `Exact` again.
    Other arithmetic gives an ordinary float, which a theorem treats as rounded. A function such as
    `math.sqrt` sees only the double, and its result counts as exact if it happens to be short:
    `math.sqrt(Exact(1) + Exact("1e-20"))` is 1.0, which is read as exactly 1.
    """

    fraction: Fraction

    def __new__(cls, value: Any) -> Self:
        fraction = rational(value)
        self = super().__new__(cls, double(fraction))
        self.fraction = fraction
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Exact, (self.fraction,)

    def __repr__(self) -> str:
        return f"Exact('{self.fraction}')"

    def __neg__(self) -> Exact:
        return Exact(-self.fraction)

    def __pos__(self) -> Exact:
        return self

    def __abs__(self) -> Exact:
        return Exact(abs(self.fraction))

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__, __rsub__ = _arithmetic(operator.sub), _reflected(operator.sub)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv), _reflected(operator.truediv)
    __pow__, __rpow__ = _arithmetic(operator.pow), _reflected(operator.pow)  # type: ignore[assignment]
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __hash__ = float.__hash__


def constant(value: Any) -> Any:
    """A CVXPY expression for an exact scalar or array, real or complex.

    Each entry is an int, a Fraction, a string such as "3/10", or an algebraic SymPy number
    such as `sympy.sqrt(2)` or `sympy.cos(sympy.pi / 7)`.
    """
    from sdpcert._model.constants import expression

    return expression(value)
