import json

H4 = "--form hermitian -m 4 -q 2"


def test_studies_commands(cli):
    assert json.loads(cli(f"weights {H4} --json").out)["weights"]["12"] == 108
    rows = json.loads(
        cli("compare hermitian:4-5:2 parabolic:7:2:3 --weights --json --plot c.svg").out
    )
    assert [(row["d"], row["d_source"]) for row in rows] == [
        (12, "theorem"),
        (192, "theorem"),
        (32, "computed"),
    ]
    assert rows[0]["weights"]["24"] == 270
    assert "out of reach" in cli("compare elliptic:12:3:5").err
    rows = json.loads(cli(f"simulate {H4} --noise 0:0.3:0.1 --noise 1 --max-words 9 --json").out)
    assert [row["noise"] for row in rows] == [0, 0.1, 0.2, 0.3, 1]


def test_weights_with_thousands_of_rows_and_digits(cli):
    code = "--form hermitian -m 46 -q 2"
    counts = json.loads(cli(f"weights {code} --json --plot w.png").out)["weights"]
    assert len(counts) > 2000
    assert sum(counts.values()) == 4**1035
    latex = cli(f"weights {code} --format latex").out.splitlines()
    assert latex[3].startswith(r"\begin{tabular}")  # after the lines that shrink a wide table
    assert len(latex[3:]) == len(counts) + 6
    wide = cli("weights --form symplectic -m 36 -q 4294967291 --format csv --plot w.svg")
    assert max(len(line.split(",")[1]) for line in wide.out.splitlines()) > 6000
