"""Over a sweep of codes, `info` lists just the decoders and the relatives that work."""

import json

import numpy as np
import pytest

import polargrass as pg
from helpers import code_named
from polargrass.decoding import reach
from polargrass.decoding.methods import METHODS

SMALL = [
    code.name
    for code in pg.studies.parse_codes([f"{form}:2-8:2,3:1-4" for form in pg.forms()])
    if code.n <= 700
]
AT_THE_LIMITS = [
    "hermitian:9:2",  # G is not held
    "hyperbolic:4:257",  # k is small, and still no stars
    "symplectic:4:64",  # the stars are too large to transform
    "symplectic:8:2:3",  # too many messages to score
    "hyperbolic:8:2:4",  # stars with a smaller centre
    "symplectic:2:131072:1",  # no arithmetic
    "parabolic:7:2:3/spin",
    "symplectic:8:2:4/random",
    "grassmann:8:2:4/affine",  # no geometry, and too many dimensions to search
]


def succeeds(call, *arguments):
    try:
        call(*arguments)
    except (pg.InputError, pg.LimitError):
        return False
    return True


def decode_noise(code, name):
    noise = np.random.default_rng(0).integers(2, size=code.n, dtype=np.uint8)
    code.decode(noise, decoder=name, seed=0, time_limit=None if name == "ml" else 0.002)


@pytest.mark.parametrize("spec", SMALL + AT_THE_LIMITS)
def test_info_lists_just_what_works(cli, spec):
    code = code_named(spec)
    listed = json.loads(cli(f"info {spec} --json").out)
    assert listed["decoders"] == [
        name for name in sorted(METHODS) if succeeds(decode_noise, code, name)
    ]
    names = code.derivations() if isinstance(code, pg.GrassmannCode) else []
    assert listed["relatives"] == [name for name in names if succeeds(code.derived, name)]


def test_the_limits_and_the_promises_name_the_same_decoders():
    assert set(reach.DECODERS) == set(METHODS)


def test_a_plugins_decoder_is_listed_only_where_it_can_be_built(cli):
    class Voting:
        @pg.plugin.hookimpl
        def polargrass_decoders(self):
            return {"voting": lambda code: code.decoder("planes"), "broken": lambda code: 1 / 0}

    with pg.plugin.registered(Voting()):
        assert "voting" in cli("info hermitian:6:2").out
        without_planes = cli("info hermitian:5:2")
    assert "voting" not in without_planes.out + without_planes.err
    assert "the decoder 'broken' of the plugin Voting raised" in without_planes.err
