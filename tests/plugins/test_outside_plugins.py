import io
from types import SimpleNamespace

import numpy as np
import pytest

import polargrass as pg
from helpers import POLAR_FORMS, plugin_named
from polargrass import testing
from polargrass.plugin import registered
from support import damaged, random_words, right


def test_a_form_and_psi_alone_give_every_feature():
    with registered(plugin_named()):
        code, twin = pg.line_code("copy", 6, 3), pg.line_code("symplectic", 6, 3)
        assert (code.n, code.k, code.d) == (twin.n, 14, None)
        assert np.array_equal(code.G, twin.G)
        assert code.weight_distribution() == twin.weight_distribution()
        assert code.subspaces.rank_many(twin.subspaces.unrank_many(range(code.n))) == list(
            range(code.n)
        )
        messages, words = random_words(code, 3)
        result = code.decode(damaged(code, words, twin.t))
        assert (right(result, messages).all(), set(result.status)) == (True, {"certified"})
        container, out = io.BytesIO(), io.BytesIO()
        pg.encode_file(io.BytesIO(b"data"), container, code)
        pg.decode_file(io.BytesIO(container.getvalue()), out)
        assert out.getvalue() == b"data"
        with pytest.raises(pg.LimitError, match="polargrass_dimension"):
            pg.line_code("copy", 20, 2).k  # noqa: B018
    assert pg.forms() == sorted([*POLAR_FORMS, "grassmann"])


def test_the_grassmann_plugin_conforms_and_decodes_by_stars():
    for case in testing.cases("grassmann", max_subspaces=400):
        testing.check(case)
    code = pg.line_code("grassmann", 8, 2)
    messages, words = random_words(code, 5)
    assert right(
        code.decode(damaged(code, words, code.n * 42 // 100), decoder="stars"), messages
    ).all()
    planes = pg.grassmann_code("grassmann", 7, 2, 3)
    messages, words = random_words(planes, 5)
    assert right(planes.decode(damaged(planes, words, planes.n * 42 // 100)), messages).all()
    wide = pg.line_code("grassmann", 30, 5)
    assert list(wide.weight_distribution())[1] == wide.weight([1] + [0] * 434) == 5**56
    long = pg.line_code("grassmann", 12, 3)
    message = np.arange(long.k) % 3
    assert right(long.decode_local(lambda positions: long.symbols(message, positions)), message)


def test_a_plugins_decoder_is_picked_by_name_and_judged_by_the_code():
    def build(code):
        return SimpleNamespace(
            radius=0, decode=lambda words, seed, limit: np.ones((len(words), code.k), int)
        )

    code = pg.line_code("hermitian", 5, 2)
    with registered(plugin_named(decoders=lambda: {"ones": build})):
        result = code.decode(code.encode([[1] * 10, [0] * 10]), decoder="ones")
    assert result.status.tolist() == ["certified", "failed"]
    with (
        registered(plugin_named(decoders=lambda: {"ml": build})),
        pytest.raises(pg.PluginError, match="both"),
    ):
        code.decoder("ml")


@pytest.mark.parametrize("erased", [0, 5])
def test_a_decoder_that_writes_into_its_words_fools_nobody(erased):
    def wipe(words, seed, limit):
        words[:] = 0
        return np.zeros((len(words), code.k), int)

    code = pg.line_code("hermitian", 5, 2)
    noise = code.field.Random(code.n, seed=0)
    before, mask = noise.copy(), np.arange(code.n) < erased
    result = code.decode(noise, mask, SimpleNamespace(radius=0, decode=wipe))
    assert (result.status, result.errors) == ("failed", np.count_nonzero(np.array(before)[~mask]))
    assert np.array_equal(noise, before)
