"""A form together with the plugin that answers for it."""

from contextlib import suppress
from itertools import chain
from typing import Any

import attrs
import pluggy

from polargrass.errors import PolarGrassError
from polargrass.form.abstract import Form
from polargrass.form.paired import PairedForm


@attrs.frozen(cache_hash=True)
class Provider:
    """A form, with the hooks of the plugin that built it."""

    form: Form
    plugin: int  # its identity, so that caches never mix the answers of two plugins
    hooks: pluggy.HookRelay = attrs.field(eq=False, repr=False)

    def ask(self, hook: str, **arguments: Any) -> Any:
        """Call `polargrass_<hook>` for this form; None if the plugin has nothing to say."""
        return getattr(self.hooks, f"polargrass_{hook}")(form=self.form, **arguments)

    def residue(self) -> "Provider | None":
        """The residue p^⊥/p of a point, with one hyperbolic pair less; None if that is unknown."""
        if not isinstance(self.form, PairedForm) or self.form.witt_index < 2:
            return None
        return attrs.evolve(self, form=attrs.evolve(self.form, m=self.form.m - 2))

    def hyperplane(self) -> "Provider | None":
        """The plugin's space with the same pairs, and one coordinate less in the head."""
        if not isinstance(form := self.form, PairedForm) or not form.head:
            return None
        for name in chain.from_iterable(self.hooks.polargrass_forms()):
            with suppress(PolarGrassError):
                other = self.hooks.polargrass_form(name=name, m=form.m - 1, q=form.q)
                if isinstance(other, PairedForm) and _kind(other) == _kind(form):
                    return attrs.evolve(self, form=other)
        return None

    def restricts_to(self, hyperplane: "Provider") -> bool:
        """Whether `hyperplane` is exactly this form without the last coordinate of its head."""
        form = self.form
        other = hyperplane.form
        assert isinstance(form, PairedForm)
        assert isinstance(other, PairedForm)
        kept = [term for term in form.head_terms() if max(term[:2]) < other.head]
        return kept == list(other.head_terms())


def _kind(form: PairedForm) -> tuple[object, ...]:
    """What fixes a form on its pairs."""
    return form.order, form.conjugation, form.quadratic, form.sign, form.witt_index
