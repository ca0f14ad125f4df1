"""python3 moments.py W2 12

SymPy's own ring series over rational functions, as docs/performance.md describes.
Prints the last moment at the test point.
"""

import sys
from math import factorial, prod

from sympy import QQ, field, ring
from sympy.polys.ring_series import rs_mul, rs_series_inversion

workload, n = sys.argv[1], int(sys.argv[2])
orders = range(1, n + 2)

test_point = {"lam": QQ(1, 7)}
test_point.update({f"b{k}": QQ(factorial(k + 1), 3**k) for k in orders})
if workload == "W3":
    test_point.update({f"g{k}": QQ(k + 1) for k in orders})
    test_point.update({f"v{k}": QQ(factorial(k) * (k + 2), 2**k) for k in orders})

coefficients, *generators = field(list(test_point), QQ)
symbol = dict(zip(test_point, generators))
series, u = ring("u", coefficients)
lam = symbol["lam"]
idle = 1 - lam * symbol["b1"] * symbol.get("g1", 1)


def less_one_over_u(letter):
    """(LST - 1) / u, from the moments."""
    return series({(k - 1,): symbol[f"{letter}{k}"] * QQ((-1) ** k, factorial(k)) for k in orders})


def batch_ratio(service):
    """(G(B) - 1) / (B - 1), from B - 1."""
    total, power = series.zero, series.one
    for k in orders:
        total += power * (symbol[f"g{k}"] * QQ(1, factorial(k)))
        power = rs_mul(power, service, u, n + 1)
    return total


def by_lagrange(transform, reciprocal):
    """The coefficients 1..n in s of a series in u, where s = u / reciprocal."""
    slope, power = transform.diff(u), series.one
    for k in range(1, n + 1):
        power = rs_mul(power, reciprocal, u, n)
        yield sum(slope.coeff(u**i) * power.coeff(u ** (k - 1 - i)) for i in range(k)) / k


def taylor_coefficients():
    service = less_one_over_u("b")
    if workload == "W1":
        transform = rs_series_inversion(1 + service * lam, u, n + 1) * idle
        return [transform.coeff(u**k) for k in range(1, n + 1)]
    if workload == "W2":
        return by_lagrange(service * u, rs_series_inversion(1 + service * lam, u, n))
    ratio = batch_ratio(service * u)
    batch = rs_mul(ratio, service, u, n + 1)
    vacation = rs_mul(-less_one_over_u("v"), ratio, u, n + 1) * (idle / symbol["g1"] / symbol["v1"])
    return by_lagrange(vacation - batch * lam, rs_series_inversion(1 + batch * lam, u, n))


def at_test_point(polynomial):
    values = list(test_point.values())
    return sum(c * prod(x**e for x, e in zip(values, powers) if e) for powers, c in polynomial.items())


moments = [c * ((-1) ** k * factorial(k)) for k, c in enumerate(taylor_coefficients(), 1)]
print(at_test_point(moments[-1].numer) / at_test_point(moments[-1].denom))
