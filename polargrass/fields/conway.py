"""The polynomial and the primitive element of each field, without loading galois.

The table is from Frank Lübeck's list of Conway polynomials, as galois ships it.
"""

import math

# {order: the polynomial's coefficients as digits in base p}
_EXTENSIONS = {
    4: 7, 8: 11, 9: 17, 16: 19, 25: 47, 27: 34, 32: 37, 49: 94, 64: 91, 81: 137, 121: 200,
    125: 143, 128: 131, 169: 327, 243: 250, 256: 285, 289: 564, 343: 641, 361: 705, 512: 529,
    529: 1017, 625: 747, 729: 908, 841: 1539, 961: 1863, 1024: 1135, 1331: 1362, 1369: 2592,
    1681: 3245, 1849: 3658, 2048: 2053, 2187: 2206, 2197: 2234, 2209: 4329, 2401: 2677,
    2809: 5408, 3125: 3148, 3481: 6905, 3721: 7383, 4096: 4331, 4489: 8712, 4913: 4944,
    5041: 9947, 5329: 10444, 6241: 12406, 6561: 7154, 6859: 6952, 6889: 13697, 7921: 15222,
    8192: 8219, 9409: 18726, 10201: 20000, 10609: 21120, 11449: 22472, 11881: 23659,
    12167: 12231, 12769: 24185, 14641: 15721, 15625: 16777, 16129: 32134, 16384: 16553,
    16807: 16818, 17161: 33800, 18769: 36719, 19321: 38505, 19683: 19759, 22201: 43808,
    22801: 45306, 24389: 24474, 24649: 48518, 26569: 52488, 27889: 55616, 28561: 29226,
    29791: 29850, 29929: 59168, 32041: 62831, 32761: 64800, 32768: 32821, 36481: 72790,
    37249: 74310, 38809: 76635, 39601: 78011, 44521: 88200, 49729: 99015, 50653: 50910,
    51529: 101471, 52441: 104659, 54289: 108348, 57121: 113771, 58081: 115446,
    59049: 61160, 63001: 123749, 65536: 65581,
}  # fmt: skip


def least_primitive_root(p: int) -> int:
    small = [d for d in range(1, math.isqrt(p - 1) + 1) if (p - 1) % d == 0]
    exponents = {*small, *((p - 1) // d for d in small)} - {p - 1}
    return next(g for g in range(1, p) if all(pow(g, e, p) != 1 for e in exponents))


def polynomial_of(order: int) -> int:
    """The Conway polynomial as a number. For a prime it is x − g, g the least primitive root."""
    return _EXTENSIONS.get(order) or 2 * order - least_primitive_root(order)
