import json

import polargrass as pg

H4 = "--form hermitian -m 4 -q 2"


def test_words(cli):
    words = cli(f"word encode {H4}", "1 0 2 3 0 1; 0 0 0 0 0 1").out.splitlines()
    assert words[0] == cli(f"word encode {H4} 1 0 2 3 0 1").out.strip()
    received = f"? ? {words[0][4:]}\n{int(words[1][0]) ^ 1}{words[1][1:]}"
    outcome = cli(f"word decode {H4}", stdin=received)
    assert (outcome.code, outcome.out) == (0, "1 0 2 3 0 1\n0 0 0 0 0 1\n")
    report = json.loads(cli(f"word decode {H4} --json", stdin=received).out)
    assert (report["errors"], report["status"]) == ([0, 1], ["certified"] * 2)
    hopeless = cli(f"word decode {H4}", "? " * 27)
    assert hopeless.code == 1
    assert "1 of 1 words could not be decoded" in hopeless.err


def test_the_weight_and_type_of_a_word(cli):
    assert cli(f"word weight {H4} 1,0,0,0,0,0").out == (
        "18\tker(T·T̄ − δ) of dimension 2; "
        "ker(W) of dimension 2 (radical 0, Witt index 1, anisotropic 0)\n"
    )
    (report,) = json.loads(cli(f"word weight {H4} 0,1,0,0,0,0 --json").out)
    kind = {"radical": 2, "witt_index": 0, "anisotropic": 0}
    assert report == {"weight": 16, "kernels": [{"of": "W", "dimension": 2, "type": kind}]}
    assert cli("word weight --form hyperbolic -m 6 -q 2 --grade 3", "0 " * 14).out == "0\n"


def test_the_lightest_word_feeds_the_other_commands(cli):
    code = "--form elliptic -m 12 -q 3"
    found, d = cli(f"word lightest {code} --seed 4"), pg.line_code("elliptic", 12, 3).d
    assert f"weight {d}, which is d;" in found.err
    assert "ker(W) of dimension 10 (radical 0, Witt index 5" in found.err
    assert cli(f"word weight {code}", found.out).out.split()[0] == str(d)
    report = json.loads(cli("word lightest --form elliptic -m 8 -q 2 --grade 3 --json").out)
    assert (report["weight"], report["distance_bounds"]) == (192, [192, 192])
    report = json.loads(cli("word lightest --form parabolic -m 9 -q 2 --grade 4 --json").out)
    assert (report["weight"], report["distance_bounds"]) == (512, [498, 512])
