"""The automorphisms that isometries induce on a derived code, whatever its coordinates are."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

import attrs
import numpy as np

from polargrass.automorphisms.actions import checked_generators, elements_keeping
from polargrass.errors import PluginError
from polargrass.fields import Array, Field, linear
from polargrass.form.isometries import knows_all_isometries, outer_similitudes
from polargrass.handles.encoders.encoder import Encoder
from polargrass.handles.matrix import NamedGroup
from polargrass.handles.polar import PolarHandle

_SAMPLE = 8  # times k; so many random columns nearly always tie all the multiples together
# Each round draws `groups.GENERATORS` random elements. The 64 of all rounds lie in any one proper
# subgroup with a chance of at most 2⁻⁶⁴.
_ROUNDS = 8


@attrs.frozen
class InducedGroup:
    """The automorphisms of a derived code: isometries that keep some subspaces, and given ones."""

    parent: PolarHandle
    code: Encoder
    positions: Array  # of the parent, on which the derived code lies
    keeps: Sequence[Array]
    given: list[Array]  # as actions
    whose: str  # the derivation and its plugin, for an error

    def some_actions(self) -> list[Array]:
        """The given actions, and those of a few random isometries."""
        rng = np.random.default_rng(0)
        generators = checked_generators(self.parent.frame.provider)
        isometries = elements_keeping(self.parent.field, generators, self.keeps, rng)
        return self._actions(isometries, rng) + self.given

    def whole(self) -> NamedGroup:
        """The whole group of the similitudes that keep the subspaces, with the given actions.

        A plugin promises only that such isometries are automorphisms of its derived code. Where the
        other similitudes are not, the group is that of the isometries.
        """
        rng = np.random.default_rng(0)
        provider = self.parent.frame.provider
        generators = checked_generators(provider)
        if outer := outer_similitudes(provider.form):
            with suppress(PluginError):
                return self._generated_by(generators + outer, "the similitudes of the space", rng)
        return self._generated_by(generators, "the isometries of the space", rng)

    def _generated_by(
        self, matrices: list[Array], name: str, rng: np.random.Generator
    ) -> NamedGroup:
        field = self.parent.field
        rounds = (elements_keeping(field, matrices, self.keeps, rng) for _ in range(_ROUNDS))
        actions = self._actions([element for some in rounds for element in some], rng)
        if not knows_all_isometries(self.parent.frame.provider):
            name = "the isometries that the plugin offers"
        if self.keeps:
            name += f" that keep {len(self.keeps)} given subspace{'s' * (len(self.keeps) > 1)}"
        if self.given:
            name += ", with the given automorphisms"
        return NamedGroup(actions + self.given, name)

    def _actions(self, isometries: list[Array], rng: np.random.Generator) -> list[Array]:
        """Solve for each action on a sample, or else on all columns, and check it on all."""
        code, positions = self.code, self.positions
        field = code.field
        ranker = self.parent.encoder.ranker
        points = _points(field, code.columns)
        actions = []
        for isometry in isometries:
            for others in (rng.integers(code.n, size=_SAMPLE * code.k), np.arange(code.n)):
                sample = np.concatenate([code.information.positions, others])
                bases = ranker.bases(positions[sample])
                images = ranker.ranks(self.parent.field.matmul(bases, isometry))
                moved = np.minimum(np.searchsorted(positions, images), code.n - 1)
                action = _projectivity(field, code.columns[sample], code.columns[moved])
                if action is None or not np.array_equal(positions[moved], images):
                    continue
                if np.array_equal(_points(field, code.encode(action).T), points):
                    actions.append(action)
                    break
            else:
                raise PluginError(
                    f"in {self.whose}, an isometry that keeps the subspaces is no automorphism"
                )
        return actions


def _points(field: Field, columns: Array) -> Array:
    """The columns as a sorted list of projective points."""
    return np.sort(linear.row_keys(linear.projective_points(field, columns)))


def _projectivity(field: Field, before: Array, after: Array) -> Array | None:
    """The A for which each row of `before` @ Aᵀ is a multiple of that of `after`, if there is one.

    The first k rows are a basis. The ratios of the others' coordinates tie its multiples together.
    """
    k = before.shape[1]
    if len(linear.independent_rows(field, after[:k])) < k:
        return None
    back = linear.inverse(field, before[:k])
    old, new = field.matmul(before, back), field.matmul(after, linear.inverse(field, after[:k]))
    ratios = field.mul_each(new, field.power_each(old, -1))
    scales = np.zeros(k, field.dtype)
    while not scales.all():
        solved, unsolved = ratios[:, scales > 0], ratios[:, scales == 0]
        links = np.flatnonzero(solved.any(axis=1) & unsolved.any(axis=1))
        if not len(links):
            scales[scales.argmin()] = 1
            continue
        row = ratios[links[0]]
        known = int(((row > 0) & (scales > 0)).argmax())
        factor = field.div(int(scales[known]), int(row[known]))
        scales = np.where(scales > 0, scales, field.mul_each(row, factor))
    change = field.matmul(back, field.mul_each(scales[:, None], after[:k]))
    found, wanted = (
        linear.projective_points(field, x) for x in (field.matmul(before, change), after)
    )
    return field.contiguous(change.T) if np.array_equal(found, wanted) else None
