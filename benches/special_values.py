#!/usr/bin/env python3
"""Print values of the special functions from mpmath, for the test that checks their error bounds.

    benches/special_values.py 2000 > values.txt
    BOXWOOD_SPECIAL_VALUES=values.txt cargo test --test suite special::values -- --nocapture

The argument is the number of points for each function; 12 gives `tests/suite/special/values.txt`. A third of the points
are beside zeros, poles and ends of domains. Each line has a call, its x, the doubles on both sides of the value, and
the scale that errors are measured against.
"""

from __future__ import annotations

import math
import random
import sys
from collections.abc import Iterator

import mpmath

mpmath.mp.prec = 160
RANDOM = random.Random(1)
LGAMMA_ZEROS = [1, 2, -2.4570247382208006, -2.7476826467274127, -3.14358088834998, -3.955294284858598]


def anywhere(largest: float) -> float:
    """A positive number of ordinary size, or now and then of any size up to the largest."""
    if RANDOM.random() < 0.2:
        return 2 ** RANDOM.uniform(RANDOM.choice([-1000, -40]), math.log2(largest))
    return RANDOM.uniform(0, min(largest, RANDOM.choice([2, 10, 30, 170])))


def beside(place: float) -> float:
    return place * (1 + RANDOM.choice([-1, 1]) * 2 ** -RANDOM.choice([52, RANDOM.uniform(5, 52)]))


def polygamma(n: int, x: mpmath.mpf) -> mpmath.mpf:
    if x < 0:
        return polygamma(n, x + 1) - (-1) ** n * mpmath.factorial(n) / x ** (n + 1)
    return mpmath.psi(n, x)


def cases(is_near: bool) -> Iterator[tuple[str, float, mpmath.mpf, mpmath.mpf]]:
    """For each function a call, its x, its value, and a size below which the error is only absolute."""
    sign, pole = RANDOM.choice([-1, 1]), beside(-RANDOM.randint(1, 30))
    n = RANDOM.choice([0, 1, RANDOM.randint(2, 10), RANDOM.randint(2, 100)])

    x = sign * anywhere(26)
    yield "erf(x)", x, mpmath.erf(x), 0
    yield "erfc(x)", x, mpmath.erfc(x), 0
    x = sign * anywhere(1e300)
    yield "cbrt(x)", x, sign * mpmath.cbrt(abs(x)), 0
    yield f"nthroot(x,{max(n - 1, 5) | 1})", x, sign * mpmath.root(abs(x), max(n - 1, 5) | 1), 0
    x = pole if is_near else sign * anywhere(170)
    yield "gamma(x)", x, mpmath.gamma(x), 0
    yield f"polygamma({n},x)", x, polygamma(n, mpmath.mpf(x)), 1 if n == 0 else mpmath.factorial(n) * 2**n * (x < 0)
    x = beside(RANDOM.choice(LGAMMA_ZEROS)) if is_near else anywhere(1e299) if sign > 0 else -anywhere(1e9)
    yield "lgamma(x)", x, mpmath.loggamma(x).real, 0

    edge = -1 / math.e + 2 ** -RANDOM.uniform(2, 54)
    for branch, x in enumerate([anywhere(1e300) if sign > 0 else -anywhere(0.36), -anywhere(0.36)]):
        x = edge if is_near else x
        w = mpmath.lambertw(x, -branch).real
        yield f"lambertw(x,{-branch})", x, w, abs(w / (1 + w))

    for name, zero in [("besselj", mpmath.besseljzero), ("bessely", mpmath.besselyzero)]:
        x = beside(float(zero(n, RANDOM.randint(1, 30)))) if is_near else anywhere(1e15)
        values = {"besselj": mpmath.besselj(n, x), "bessely": mpmath.bessely(n, x)}
        yield f"{name}({n},x)", x, values[name], mpmath.hypot(*values.values()) if x > max(n, 0.5) else 0
    x = anywhere(600)
    yield f"besseli({n},x)", sign * x, mpmath.besseli(n, sign * x), 0
    yield f"besselk({n},x)", x, mpmath.besselk(n, x), 0


def main(count: int) -> None:
    lines = []
    for point in range(count):
        for call, x, value, floor in cases(point % 3 == 0):
            nearest = float(value)
            lo = nearest if nearest <= value else math.nextafter(nearest, -math.inf)
            hi = nearest if nearest >= value else math.nextafter(nearest, math.inf)
            lines.append(f"{call} {x!r} {lo!r} {hi!r} {float(max(abs(value), floor)):.2e}")
    print("\n".join(sorted(lines)))


if __name__ == "__main__":
    main(int(sys.argv[1]))
