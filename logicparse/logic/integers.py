"""Work on huge integers for which Python takes quadratic time, done in pieces so that the clock can stop it."""

from __future__ import annotations

import math

from logicparse.limits import Clock

_SMALL_BITS = 10_000
_PIECE_BITS = 2**15
_LEADING_BITS = 1024


def quotient_and_remainder(a: int, b: int, clock: Clock | None) -> tuple[int, int]:
    """`divmod`."""
    if clock is None or (a.bit_length() - b.bit_length()) * b.bit_length() < _PIECE_BITS**2 * 16:
        return divmod(a, b)
    shift = a.bit_length() // _PIECE_BITS * _PIECE_BITS
    quotient, remainder = divmod(a >> shift, b)
    while shift:
        clock.check()
        shift -= _PIECE_BITS
        digit, remainder = divmod((remainder << _PIECE_BITS) + (a >> shift & 2**_PIECE_BITS - 1), b)
        quotient = (quotient << _PIECE_BITS) + digit
    return quotient, remainder


def greatest_common_divisor(a: int, b: int, clock: Clock | None) -> int:
    """Lehmer's method: Euclid's steps on the leading bits are applied to the whole numbers at once."""
    a, b = sorted((abs(a), abs(b)), reverse=True)
    while clock is not None and b.bit_length() > 4 * _PIECE_BITS:
        clock.check()
        shift = a.bit_length() - _LEADING_BITS
        x, y, p, q, r, s = a >> shift, b >> shift, 1, 0, 0, 1
        while y.bit_length() > _LEADING_BITS // 2 + 32:
            step = x // y
            x, y, p, q, r, s = y, x - step * y, r, s, p - step * r, q - step * s
        smaller = sorted((abs(p * a + q * b), abs(r * a + s * b)), reverse=True)
        a, b = smaller if smaller[0] < a else (b, quotient_and_remainder(a, b, clock)[1])
    return math.gcd(quotient_and_remainder(a, b, clock)[1], b) if b else a


def digits(number: int) -> str:
    """`str`, which Python refuses for a long integer. Halves are joined by `decimal`'s fast multiplication."""
    if number.bit_length() < _SMALL_BITS:
        return str(number)
    import decimal

    def converted(part: int, bits: int) -> decimal.Decimal:
        if bits < _SMALL_BITS:
            return decimal.Decimal(part)
        half = bits // 2
        if half not in powers:
            powers[half] = decimal.Decimal(2) ** half
        return converted(part >> half, bits - half) * powers[half] + converted(part & (1 << half) - 1, half)

    powers: dict[int, decimal.Decimal] = {}
    with decimal.localcontext(decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)):
        return "-" * (number < 0) + str(converted(abs(number), number.bit_length()))


def from_digits(text: str, clock: Clock | None = None) -> int:
    """`int`, for decimal digits with no sign."""
    if len(text) < _SMALL_BITS // 4:
        return int(text)
    half = len(text) // 2
    high, low = from_digits(text[:-half], clock), from_digits(text[-half:], clock)
    if clock is not None:
        clock.check()
    return (high * 5**half << half) + low
