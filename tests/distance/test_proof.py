"""Each step of the proof in docs/distances.md, by brute force on small codes of every form."""

from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations, product
from math import ceil, comb, prod

import numpy as np
import pytest

import polargrass as pg
from helpers import POLAR_FORMS, by_transform, code_named
from polargrass.fields import linear
from polargrass.handles.encoders.plucker import all_column_sets, minors
from polargrass.studies import parse_codes

SMALL = [
    *("hermitian:5:2", "hermitian:4:3", "hermitian:6:2", "hermitian:6:2:3", "hermitian:7:2:3"),
    *("symplectic:6:2:3", "symplectic:6:3", "symplectic:6:3:3", "symplectic:8:2:3"),
    *("symplectic:8:2:4", "parabolic:5:4", "parabolic:7:2:3", "parabolic:7:3", "parabolic:7:3:3"),
    *("hyperbolic:6:3:3", "hyperbolic:8:2:3", "hyperbolic:8:2:4", "hyperbolic:8:3:4"),
    *("elliptic:6:3", "elliptic:8:2", "elliptic:8:2:3", "elliptic:8:3:3"),
]
each_small_code = pytest.mark.parametrize("spec", SMALL)


class Numbers:
    """The numbers that the proof gives names to."""

    def __init__(self, code):
        self.code, self.order = code, code.internal.order
        self.m, self.q, self.g, self.r = code.m, code.q, code.grade, code.space.witt_index
        self.e = code.q if code.form in ("hermitian", "symplectic") else 1
        self.faithful = code.form == "hermitian" or (self.e == 1 and code.q % 2 == 1)
        self.apart = self.e * self.order ** (self.m - 2)

    def points_in(self, dimension):
        return (self.order**dimension - 1) // (self.order - 1)

    @property
    def most_neighbours(self):
        if self.faithful:
            return self.e * self.order ** (self.r - 1)
        return int(self.e * Fraction(self.q) ** (self.m - self.g - 3))

    @property
    def most_deep_points(self):
        in_radical = self.points_in(self.m - self.g - 2) if self.faithful else 0
        share = Fraction(self.most_neighbours, self.order ** (self.r - 1))
        return in_radical + self.points_in(self.r) * (1 + share)


class Geometry(Numbers):
    """All points and subspaces of a code. A form is its coefficients on all minors."""

    def __init__(self, code):
        super().__init__(code)
        self.field, self.form = code.internal.field, code.internal.form
        self.sets = all_column_sets(self.m, self.g)
        self.points = np.asarray(code.space.points.unrank_many(range(code.space.points.size)))[:, 0]
        self.bases = np.asarray(code.subspaces.unrank_many(range(code.n)))
        self.minors = minors(self.field, self.bases, self.sets)
        self.not_collinear = self.form.products(self.points, self.points) != 0
        mixes = linear.all_subspaces(self.field, self.g, 1)[:, 0]
        inside = self.field.matmul(self.bases.transpose(0, 2, 1), mixes.T).transpose(0, 2, 1)
        places = self.order ** np.arange(self.m)
        number = np.zeros(self.order**self.m, int)
        number[self.points @ places] = range(len(self.points))
        self.points_of = number[inside @ places]

    def word(self, form):
        return self.field.matmul(self.minors, self.field.contiguous(form)[:, None])[:, 0]

    def weights_through_points(self, form):
        support = self.points_of[self.word(form) != 0]
        return np.bincount(support.ravel(), minlength=len(self.points))

    def deep(self, form):
        return self.weights_through_points(form) == 0

    @cached_property
    def forms(self):
        """Non-zero words: sparse ones, and ones for which the last pair is two deep points."""
        rng, found = np.random.default_rng(0), []
        keeps_the_pair_deep = (self.sets >= self.m - 2).sum(axis=1) != 1
        for terms, is_free in product([1, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 8, 100] * 2, (True, False)):
            form = np.zeros(len(self.sets), self.field.dtype)
            chosen = rng.choice(np.flatnonzero(keeps_the_pair_deep | is_free), terms)
            form[chosen] = rng.integers(1, self.order, terms)
            found.append(form)
        return [form for form in found if self.word(form).any()]

    def contractions(self, form):
        """The matrix whose row i is the form with its first argument set to unit vector i."""
        smaller = {key: at for at, key in enumerate(combinations(range(self.m), self.g - 1))}
        matrix = np.zeros((self.m, len(smaller)), self.field.dtype)
        for columns, c in zip(self.sets.tolist(), form.tolist(), strict=True):
            for i, column in enumerate(columns):
                rest = smaller[(*columns[:i], *columns[i + 1 :])]
                matrix[column, rest] = self.field.neg(c) if i % 2 else c
        return matrix

    @cached_property
    def decomposable_forms(self):
        return minors(self.field, linear.all_subspaces(self.field, self.m, self.g), self.sets)

    def _keys(self, forms):
        symbols = self.field.matmul(forms, self.minors[self.code.information_set].T)
        return [row.tobytes() for row in linear.projective_points(self.field, symbols)]

    @cached_property
    def _decomposable_words(self):
        return set(self._keys(self.decomposable_forms))

    def is_decomposable(self, form):
        if self.faithful:
            return len(linear.independent_rows(self.field, self.contractions(form))) == self.g
        return self._keys(form[None])[0] in self._decomposable_words

    @cached_property
    def other_forms(self):
        return [form for form in self.forms if not self.is_decomposable(form)]


@cache
def geometry(spec):
    return Geometry(code_named(spec))


def counted_distance(form, m, q, grade):
    return list(by_transform(pg.grassmann_code(form, m, q, grade)))[1] if grade else 1


@each_small_code
def test_through_a_point_a_word_is_zero_or_as_heavy_as_in_the_residue(spec):
    it = geometry(spec)
    residue_distance = counted_distance(it.code.form, it.m - 2, it.q, it.g - 1)
    for form in it.forms:
        through = it.weights_through_points(form)
        assert through[through > 0].min() >= residue_distance
        assert through.sum() == np.count_nonzero(it.word(form)) * it.points_in(it.g)


@each_small_code
def test_a_point_is_deep_just_if_its_form_phi_is_null(spec):
    it = geometry(spec)
    field, bases = it.field, it.bases[it.code.information_set]
    smaller = all_column_sets(it.m, it.g - 1)
    for form in it.forms[::3]:
        contracted = field.matmul(it.points, it.contractions(form))
        phi = np.zeros((len(it.points), len(bases)), field.dtype)
        for i in range(it.g):
            on_the_rest = field.matmul(contracted, minors(field, np.delete(bases, i, 1), smaller).T)
            term = field.mul_each(it.form.products(it.points, bases[:, i]), on_the_rest)
            phi = (field.sub_each if i % 2 else field.add_each)(phi, term)
        assert np.array_equal(~phi.any(axis=1), it.deep(form))


@pytest.mark.parametrize("spec", ["parabolic:7:2:3", "hyperbolic:6:4", "elliptic:8:2:3"])
def test_for_q_even_a_null_form_is_zero_wherever_the_polar_form_is(spec):
    it = geometry(spec)
    field, null = it.field, linear.null_space(it.field, it.minors[it.code.information_set])
    bases = linear.all_subspaces(field, it.m, it.g)
    terms = field.mul_each(it.form.functionals(bases)[:, :, None], bases[:, None])
    isotropic = bases[~field.matmul(terms, np.ones((it.m, 1))).any(axis=(1, 2, 3))]
    assert len(null) == comb(it.m, it.g - 2)
    assert len(isotropic) > it.code.n
    assert not field.matmul(minors(field, isotropic, it.sets), null.T).any()


@each_small_code
def test_the_eigenvalues_of_non_collinearity(spec):
    it = geometry(spec)
    graph, least = it.not_collinear.astype(int), -(it.order ** (it.r - 1))
    other = it.e * it.order ** (it.m - it.r - 2)
    assert set(graph.sum(axis=1).tolist()) == {it.apart}
    assert len(graph) * -least == it.points_in(it.r) * (it.apart - least)
    # (M − least)·(M − other) is constant, so these are the eigenvalues beside the degree.
    row = (
        graph[0] @ graph
        - (least + other) * graph[0]
        + least * other * np.eye(1, len(graph), dtype=int)
    )
    assert len(set(row.ravel().tolist())) == 1


@each_small_code
def test_a_deep_point_of_another_word_has_few_deep_neighbours(spec):
    it, most = geometry(spec), 0
    for form in it.other_forms:
        deep = it.deep(form)
        if it.faithful:
            deep &= it.field.matmul(it.points, it.contractions(form)).any(axis=1)
        counts = it.not_collinear[deep][:, it.deep(form)].sum(axis=1)
        assert set(counts.tolist()) <= {0, *(it.e * it.q**i for i in range(2 * it.m))}
        most = max(most, counts.max(initial=0))
    assert most <= it.most_neighbours
    assert most or it.m < it.g + 4  # the words are no trivial ones


@each_small_code
def test_a_word_that_is_not_decomposable_has_few_deep_points(spec):
    it = geometry(spec)
    assert 0 < max(it.deep(form).sum() for form in it.other_forms) <= it.most_deep_points


@pytest.mark.parametrize("spec", [spec for spec in SMALL if "symplectic" in spec])
def test_two_deep_points_of_a_symplectic_word_give_a_deep_subspace(spec):
    it, codimensions = geometry(spec), set()
    for form in it.forms:
        deep = it.deep(form)
        for point in np.flatnonzero(deep & it.not_collinear[:, deep].any(axis=1))[:5]:
            span = it.points[deep & it.not_collinear[point]]
            normals = linear.null_space(it.field, span[linear.independent_rows(it.field, span)])
            assert deep[~it.field.matmul(it.points, normals.T).any(axis=1)].all()
            assert len(normals) > it.g or (len(normals) == it.g and it.is_decomposable(form))
            codimensions.add(len(normals))
    assert it.g in codimensions
    assert len(codimensions) > 1 or it.m == 2 * it.g == 6  # there all such words are decomposable


def gamma(form, q, dimension, sign):
    """The order of an isometry group, divided by its leading term."""
    t, q = dimension // 2, Fraction(q)
    if form == "hermitian":
        return prod(1 - (-q) ** -i for i in range(1, dimension + 1))
    if form == "symplectic" or dimension % 2:
        return prod(1 - q ** (-2 * i) for i in range(1, t + 1))
    if not t:
        return Fraction(1, 2)
    return (1 - sign * q**-t) * prod(1 - q ** (-2 * i) for i in range(1, t))


def weights_of_decomposable_words(it):
    form, size = it.code.form, it.m - 2 * it.g
    opposite = prod(it.apart // it.order ** (it.g - 1 + i) for i in range(it.g))
    residue = gamma(form, it.q, size, -1 if form == "elliptic" else 1)
    larger = range(size + 1, size + it.g + 1)
    kernels = [gamma(form, it.q, n, sign) for n, sign in product(larger, (1, -1))]
    if form == "symplectic":
        kernels = [gamma(form, it.q, n, 1) for n in larger if n % 2 == 0]
    return {opposite * Fraction(kernel) / residue for kernel in (residue, *kernels)}


@pytest.mark.parametrize(
    "spec",
    [
        *("hermitian:4:3", "hermitian:5:2", "symplectic:6:2:3", "symplectic:6:3:3"),
        *("parabolic:5:3", "parabolic:7:2:3", "hyperbolic:6:2:3", "hyperbolic:6:3:3"),
        *("elliptic:6:3", "elliptic:8:2", "elliptic:8:2:3"),
    ],
)
def test_the_weights_of_all_decomposable_words(spec):
    it = geometry(spec)
    words = it.field.matmul(it.decomposable_forms, it.minors.T)
    assert set(np.count_nonzero(words, axis=1).tolist()) - {0} == weights_of_decomposable_words(it)


@pytest.mark.parametrize("form", POLAR_FORMS)
def test_the_induction_step_holds_wherever_the_table_says(form):
    for code in parse_codes(f"{form}:4-32:2,3,4,5,9,25:2-12"):
        it = Numbers(code)
        h, head = it.r - it.g, it.m - 2 * it.r
        if h >= (2 if it.faithful and not head else 1):
            in_a_perp = it.e * it.order ** (it.r + head - 1) * it.points_in(h) + it.points_in(it.r)
            assert it.most_deep_points < in_a_perp
            assert code.d == min(weights_of_decomposable_words(it))
        elif not (it.faithful or head):
            assert code.d == min(weights_of_decomposable_words(it))
            first = pg.grassmann_code(form, it.m - 2, it.q, it.g - 1).d * it.apart
            second = pg.line_code(form, 4, it.q).d
            second *= pg.grassmann_code(form, it.m - 2, it.q, it.g - 2).d if it.g > 2 else 1
            assert code.d == min(first // it.order ** (it.g - 1), second)
        elif it.g == 2 and (head == 2 or not it.faithful):  # the two ends meet
            others = (code.space.points.size - it.most_deep_points) / it.points_in(2)
            assert ceil(others * pg.grassmann_code(form, it.m - 2, it.q, 1).d) >= code.d
            assert code.d == min(weights_of_decomposable_words(it))


@pytest.mark.parametrize(
    "spec",
    [
        "hermitian:6:2:3",
        "symplectic:6:3:3",
        "symplectic:8:2:4",
        "hyperbolic:8:2:4",
        "hyperbolic:8:3:4",
    ],
)
def test_at_the_top_grade_two_deep_points_that_are_not_collinear_make_a_word_heavy(spec):
    it = geometry(spec)
    form, q = it.code.form, it.q
    least = counted_distance(form, 4, q, 2) * counted_distance(form, it.m - 2, q, it.g - 2)
    two_deep = [f for f in it.forms if it.not_collinear[it.deep(f)][:, it.deep(f)].any()]
    assert min(np.count_nonzero(it.word(f)) for f in two_deep) >= least


@pytest.mark.parametrize(
    "spec",
    [
        *("hermitian:6:2:3", "hermitian:6:3:3", "hermitian:8:2:4"),
        *("hyperbolic:6:5:3", "hyperbolic:8:3:4"),
    ],
)
def test_a_word_with_its_hodge_dual_is_heavier_by_a_fixed_factor(spec):
    code, rng = code_named(spec), np.random.default_rng(0)
    inner = pg.grassmann_code(code.form, code.m - 2, code.q, code.grade - 2)
    field, places = code.internal.field, {key: at for at, key in enumerate(code.minors)}
    factor = counted_distance(code.form, 4, code.q, 2)
    for density in 0.1, 0.3, 1:
        zeta = rng.integers(field.order, size=inner.k) * (rng.random(inner.k) < density)
        message = np.zeros(code.k, int)
        for columns, c in zip(inner.minors, zeta.tolist(), strict=True):
            message[places[(*columns, inner.m, inner.m + 1)]] = c
            partners = [column ^ 1 for column in columns]
            rest = [column for column in range(inner.m) if column not in partners]
            is_odd = sum(a > b for a, b in combinations(partners + rest, 2)) % 2
            conjugate = field.power(c, code.internal.form.conjugation)
            message[places[tuple(rest)]] = field.neg(conjugate) if is_odd else conjugate
        assert code.weight(message) == factor * inner.weight(zeta)


@pytest.mark.parametrize("q", [3, 5])
def test_the_hyperbolic_top_grade_is_two_copies_of_the_parabolic_one(q):
    one, both = by_transform(code_named(f"parabolic:5:{q}")), {}
    for (a, count), (b, other) in product(one.items(), repeat=2):
        both[a + b] = both.get(a + b, 0) + count * other
    assert by_transform(code_named(f"hyperbolic:6:{q}:3")) == both


@pytest.mark.parametrize(("grade", "q"), [(1, 2), (1, 5), (2, 2), (2, 3)])
def test_the_hermitian_top_grade_of_a_hyperplane_is_lighter_by_q(grade, q):
    inner = counted_distance("hermitian", 2 * grade + 1, q, grade)
    assert counted_distance("hermitian", 2 * grade + 2, q, grade + 1) == q * inner
