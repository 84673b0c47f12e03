"""The Hermitian form and its closed-form counter."""

from polargrass.plugin import Gram, GramType, PairCounter, PairedForm


class HermitianForm(PairedForm):
    """η: x₁^q·y₁ if m is odd, then xᵢ^q·yᵢ₊₁ + xᵢ₊₁^q·yᵢ on each pair."""

    @property
    def order(self) -> int:
        return self.q**2

    @property
    def conjugation(self) -> int:
        return self.q


class HermitianCounter(PairCounter):
    @property
    def e(self) -> int:
        return self.form.q

    def count_grams(self, rows: int) -> int:
        """Hermitian matrices: the diagonal lies in GF(q), and the upper triangle is free."""
        return int(self.form.q ** (rows * rows))

    def classify(self, gram: Gram) -> GramType:
        """Hermitian forms of equal rank are isometric."""
        rank = gram.rank()
        return GramType(len(gram) - rank, *divmod(rank, 2))
