"""θ and ψ as Cardinali and Giuzzi derive them in Sections 3 and 4, with the misprints mended.

The comments give the cases by their labels in the paper's source: E0 to E6, which are typeset as
(E1) to (E7), and O1 to O4. The paper takes m odd; for m even a zero column goes in front of every
prefix. docs/mathematics.md lists the misprints.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from polargrass_hermitian import parameters
from polargrass_hermitian.form import HermitianForm

Row = Sequence[int]
Prefix = Sequence[tuple[int, ...]]


class Products(NamedTuple):
    """η_t(A, A), η_t(A, B) and η_t(B, B). Zero columns do not change them."""

    aa: int
    ab: int
    bb: int


class PaperCounts:
    def __init__(self, form: HermitianForm) -> None:
        self.form = form
        self.q = form.q
        self.m = form.m | 1
        self._padding = [0] * (self.m - form.m)

    def count_points(self, prefix: Prefix) -> int:
        """θ for a prefix of one-entry columns."""
        return self.theta([*self._padding, *(x for (x,) in prefix)])

    def count_lines(self, prefix: Prefix) -> int:
        """ψ for a prefix of two-entry columns in reduced row echelon form."""
        a, b = ([*self._padding, *(column[row] for column in prefix)] for row in (0, 1))
        return self.psi_odd(a, b) if len(a) % 2 else self.psi_even(a, b)

    @cached_property
    def _mu(self) -> list[int]:
        return [parameters.count_points(m, self.q) for m in range(self.m + 1)]

    def eta(self, x: Row, y: Row) -> int:
        """η_m(X|0…0, Y|0…0)."""
        field, conjugate = self.form.field, self.form.conjugate
        total = field.mul(conjugate[x[0]], y[0])
        for i in range(1, len(x) - 1, 2):
            total = field.add(total, field.mul(conjugate[x[i]], y[i + 1]))
            total = field.add(total, field.mul(conjugate[x[i + 1]], y[i]))
        return total

    # Section 3: points.

    def theta(self, d: Row) -> int:
        """θ(D_t). For D_t ≠ 0 it counts isotropic vectors, so D_t need not be normalised."""
        t = len(d)
        if not any(d):
            if t % 2:
                return self._mu[self.m - t]
            return self._mu[self.m - t - 1] + self._theta_odd(t + 1, isotropic=t > 0)
        if t % 2:
            return self._theta_odd(t, isotropic=self.eta(d, d) == 0)
        if d[-1] == 0:
            return self.q**2 * self.theta([*d, 0])
        return self._theta_open(t)

    def _theta_odd(self, t: int, isotropic: bool) -> int:
        """θ(D_t) for t odd and D_t ≠ 0."""
        q = self.q
        s = (q**2 - 1) * self._mu[self.m - t] + 1
        return s if isotropic else int(q ** (2 * (self.m - t)) - s) // (q - 1)

    def _theta_open(self, t: int) -> int:
        """θ(D_t) for t even and d_t ≠ 0."""
        return int(self.q ** (2 * (self.m - t - 1) + 1))

    # Section 4.1: lines, even prefixes.

    def psi_even(self, a: Row, b: Row) -> int:
        """ψ^E."""
        q = self.q
        t = len(a)
        left = self.m - t
        if t == 0:  # E0
            return parameters.count_lines(self.m, q)
        if not any(a):  # E1
            return self._mu[left - 1] + q**4 * parameters.count_lines(left - 1, q)
        if a[-1] and b[-1]:  # change the basis so that a_t = 0
            field = self.form.field
            ratio = field.div(a[-1], b[-1])
            a = [field.sub(x, field.mul(ratio, y)) for x, y in zip(a, b, strict=True)]
        if a[-1] and not any(b):  # E2
            return self._second_row_unstarted(t)
        if a[-1] or b[-1]:  # E3 and E4
            return self.theta(a) * self.theta(b) // q**2
        if any(b):  # E5
            return q**4 * self.psi_odd([*a, 0], [*b, 0])
        # E6. Table 2 prints q⁴ for this q².
        return q**2 * self.psi_odd([*a, 0], [*b, 0]) + self.psi_odd([*a, 0], [*b, 1])

    def _second_row_unstarted(self, t: int) -> int:
        """ψ^E for a_t ≠ 0 and B_t = 0: q^(2m−2t−3)·μ_(m−t−1)."""
        return self._theta_open(t) * self._mu[self.m - t - 1] // self.q**2

    def _one_row_open(self, t: int, other_isotropic: bool) -> int:
        """ψ^E for two started rows of which just one ends in 0: θ(A_t)·θ(B_t)/q²."""
        return self._theta_open(t) * self._theta_odd(t + 1, other_isotropic)

    # Section 4.2: lines, odd prefixes.

    def psi_odd(self, a: Row, b: Row) -> int:
        """ψ^O. The paper recurses on two more zero columns; this sums the same terms from t = m."""
        q = self.q
        t = len(a)
        if not any(a):  # O2
            return parameters.count_lines(self.m - t, q)
        started = any(b)
        products = Products(self.eta(a, a), self.eta(a, b), self.eta(b, b))
        # O1, which also needs B ≠ 0. `both` is for two started rows and `alone` for B = 0.
        both = int(not any(products))
        alone = 0
        xi = self.xi(products)
        for length in range(self.m - 2, t - 1, -2):
            b_opens = self._one_row_open(length + 1, products.aa == 0)
            a_opens = self._one_row_open(length + 1, products.bb == 0)
            if not started:  # O3; a 1 under a zero column leaves the products as they are
                a_alone = (q**2 - 1) * self._second_row_unstarted(length + 1)
                alone = a_alone + b_opens + q**2 * alone + both
            both = self.zeta(length, xi) + (q**2 - 1) * (a_opens + b_opens) + q**4 * both  # O4
        return both if started else alone

    def zeta(self, t: int, xi: int) -> int:
        """ζ(A_t, B_t): the lines whose next column has no zero."""
        others = self.q**2 - 1 - xi
        vectors = xi * self._theta_odd(t + 2, True) + others * self._theta_odd(t + 2, False)
        return (self.q**2 - 1) * self._theta_open(t + 1) * vectors

    def xi(self, products: Products) -> int:
        """ξ(A_t, B_t): the λ ≠ 0 for which A_t − λ·B_t is isotropic."""
        q = self.q
        field = self.form.field
        aa, ab, bb = products
        if aa == bb == 0:
            return q - 1 if ab else q**2 - 1
        if aa == 0 or bb == 0:
            return q if ab else 0
        # The paper's test for a tangent has a misplaced exponent.
        return 1 if field.mul(aa, bb) == field.power(ab, q + 1) else q + 1
