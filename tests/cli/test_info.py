import json
import re

import polargrass as pg


def test_forms_and_info(cli):
    assert cli("forms").out.split() == json.loads(cli("forms --json").out) == pg.forms()
    facts = json.loads(cli("info --form orthogonal -m 5 -q 3 --json").out)
    assert [facts[key] for key in ("form", "n", "k", "d", "t")] == ["parabolic", 40, 10, 18, 8]
    assert "d           192\nt           95" in cli("info elliptic:8:2:3").out
    assert (
        "d           1620–3072\nt           809–1535"
        in cli("info --form parabolic -m 9 -q 2 --grade 3").out
    )
    planes = json.loads(cli("info --form hermitian -m 6 -q 2 --grade 3 --json").out)
    assert (planes["d"], planes["distance_bounds"]) == (None, [384, 384])
    assert re.search(r"(?m)^d +unknown$", cli("info --form symplectic -m 400 -q 2 --grade 99").out)
    assert cli("--version").out == f"polargrass {pg.__version__}\n"
