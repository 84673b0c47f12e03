"""Transcripts, statements about the field, and rows that must not vanish."""

import shutil
import subprocess

import numpy as np
import pytest

import polargrass as pg
from support import DATA

PASTES = DATA / "pastes"
H = "--form hermitian -m 4 -q"
IDENTITY = "1,0,0,0;0,1,0,0;0,0,1,0;0,0,0,1"


@pytest.mark.parametrize(
    ("file", "line", "printed"),
    [
        *(
            (file, f"rank {H} 2", "8")
            for file in (
                "magma-code-header.txt",
                "magma-prompt.txt",
                "codetables-where.txt",
                "gap-newmatrix.g",
                "latex.txt",
                "sage-continuation.txt",
            )
        ),
        ("sage-other-field.txt", f"rank {H} 2 --grade 1", "19"),
        ("fining-display.txt", f"rank {H} 2", "4"),
        ("gap-two-displays.txt", f"rank {H} 4 --grade 1", "117 101"),
        ("fining-line-h34.g", f"rank {H} 2 --gram {IDENTITY}", "23"),
    ],
)
def test_the_samples_rank(cli, file, line, printed):
    for data in (
        (text := (PASTES / file).read_text()).encode(),
        text.replace("\n", "\r\n").encode("utf-16"),
    ):
        outcome = cli(line, stdin=data)
        assert (outcome.out.split(), outcome.err) == (printed.split(), "")


@pytest.mark.parametrize(
    ("file", "order", "rows"),
    [
        ("first-row-omega.txt", 4, [[2, 1, 2, 0, 0, 2], [1, 0, 1, 0, 0, 1]]),
        ("guava-integers.g", 9, [[0, 1, 2, 7, 6, 5]]),
        ("galois-power-prime.txt", 7, [[3, 6, 0, 1, 2]]),
    ],
)
def test_the_samples_messages(file, order, rows):
    assert pg.parse_matrix((PASTES / file).read_bytes(), order).tolist() == rows


def test_the_other_samples(cli):
    text = (PASTES / "first-row-nan.txt").read_text()
    assert cli(f"word decode {H} 2", stdin=text) == cli(
        f"word decode {H} 2", stdin=text.replace("nan", "?")
    )
    assert pg.parse_received(text, 4)[1].sum(axis=1).tolist() == [15, 0]
    refused = cli(f"rank {H} 4 --grade 1", PASTES / "sage-other-field.txt")
    assert (refused.code, "line 1" in refused.err, "size 2^2" in refused.err) == (2, True, True)
    assert "--gram" in cli(f"rank {H} 2", PASTES / "fining-line-h34.g").err
    line = cli(f"unrank {H} 2 23 --format gap --gram {IDENTITY}").out
    assert np.array_equal(
        pg.parse_matrix(line, 4), pg.parse_matrix((PASTES / "fining-line-h34.g").read_text(), 4)
    )
    for file, q, size in (("gram-symmetric-q9.txt", 9, 820), ("gram-lower-q2.txt", 2, 15)):
        gram = pg.parse_matrix((PASTES / file).read_text(), q)
        assert pg.polar_space("parabolic", q=q, gram=gram).lines.size == size


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "1 0 ω\n0 1 ω̄",
        "1 0 \\omega\n0 1 \\bar{\\omega}",
        "1 0 omega\n0 1 omega^2",
        "1 0 w\n0 1 w²",
        "$G = \\left[\\begin{array}{cc|c} 1 & 0 & \\omega \\\\ \\hline 0 & 1 & \\omega +1 \\\\ \\end{array}\\right]$",
        "\\[\n\\begin{bmatrix}1&0&z_{2}\\\\\n0&1&\\overline \\omega\\end{bmatrix}\n\\]",
        "sage: K.<b> = GF(4)\nsage: M = matrix(K, [[1,0,b],\n....: [2,3,b+1]]); M\n[1 0 b]\n[0 1 b + 1]",
        "sage: M = matrix(GF(4, 'c'), 2, 3, [1, 0, c, 0, -1, c^2])\nsage: M.rank()\n2",
        "sage: R.<x> = GF(2)[]\nsage: K.<t> = GF(4, modulus=x^2+x+1)\nsage: matrix(K, 2, [1,0,t,0,1,t+1])",
        "[3, 2] linear code over GF(4)\n[1 0 a]\n[0 1 a + 1]",
        "F<u> := GF(2, 2);\nM := Matrix(F, 2, 3, [1, 0, u, 2, 1, u^2]);",
        "M := Matrix(GF(4), 3, [F!1, 0, F.1, 0, F!3, F.1^2]);",
        "> K<e> := ext<GF(2) | x^2 + x + 1>;\n> KMatrixSpace(K, 2, 3) ! [1, 0, e, 0, 1, e^2];",
        "[[1, 0, v], [0, 1, v^2]] where v is PrimitiveElement(GF(4));",
        "gap> b := Z(4)^2;\nZ(2^2)^2\ngap> M := [[b^0, 0*b, b^2],\n> [0*b, b^0, b]];;",
        "gap> M := [[Z(2)^0,0*Z(2),Z(4)],[0*Z(2),Z(2)^0,Z(4)^2]];;\ngap> Display(M);\nz = Z(4)\n 1 . z^1\n . 1 z^2",
        "gap> q := 2;; F := GF(q^2);\nGF(2^2)\ngap> l;\n<a line in H(3, 2^2)>\ngap> Display(l!.obj);\n[[1.2]\n [.13]\n]",
        "[[Z(4)^2, 0, 1], [2, Z(4)^2, Z(4)]] * Z(4)",
        "ImmutableMatrix(GF(4), One(GF(4)) * [[1, 0, Z(4)], [0, 3, Z(4)^2]])",
        ">>> GF = galois.GF(4)\n>>> x\nGF([[1, 0, 2],\n    [0, 1, 3]], order=2^2)",
        ">>> x = np.array([[1, 0, 2],\n...               [0, 1, 3]])",
        "In [1]: x\nOut[1]: array([[1, 0, 2],\n       [0, 1, 3]], dtype=uint8)",
        "[[GF(1, order=2^2), GF(0, order=2^2), GF(α, order=2^2)], [np.uint8(0), np.uint8(1), GF(α^2, order=2^2)]]",
        "<class 'galois.GF(2^2, primitive_element='x', irreducible_poly='x^2 + x + 1')'>\n1 0 2\n0 1 3",
        ">> x\n\nx = GF(2^2) array. Primitive polynomial = D^2+D+1 (7 decimal)\n\nArray elements = \n\n 1 0 2\n 0 1 3",
        "x = gf([1 0 2; 0 1 3], 2)",
        "Matrix is what follows\n1 0 2\n0 1 3",
        "> 1 0 2\n> 0 1 3",
        "Table border=1\n1 0 2\n0 1 3",
    ],
    ids=lambda text: ascii(text)[:50],
)
def test_one_matrix_in_many_transcripts(text):
    assert pg.parse_matrix(text, 4).tolist() == [[1, 0, 2], [0, 1, 3]]


def test_integers_mean_what_their_constructor_means():
    for text in (
        "vector(GF(9), [5, -1, 3])",
        "[GF(9) | 5, -1, 3]",
        "[5, -1, 3] * Z(3)^0",
        "[K(5), K(-1), K(3)]",
    ):
        assert pg.parse_matrix(text, 9).tolist() == [[2, 2, 0]]
    assert pg.parse_matrix("GF([5, 2, 3], order=3^2)", 9).tolist() == [[5, 2, 3]]


@pytest.mark.skipif(not shutil.which("gap"), reason="needs GAP with GUAVA")
def test_guavas_integers_and_gaps_products_are_gaps_own():
    texts = {q: f"Codeword({list(range(q))}, GF({q}))" for q in (7, 8, 9, 16, 25, 64)}
    script = "".join(f'Print(VectorCodeword({text}), "@");' for text in texts.values())
    product = "[[1, 2, -1], [7, 0, 3]] * Z(25)^7"
    run = subprocess.run(
        ["gap", "-q"],
        input=f'LoadPackage("guava", false);; {script} Print({product});',
        capture_output=True,
        text=True,
    )
    for (q, text), printed in zip(
        [*texts.items(), (25, product)], run.stdout.split("@"), strict=True
    ):
        assert np.array_equal(pg.parse_matrix(text, q), pg.parse_matrix(printed, q))


@pytest.mark.parametrize(
    ("text", "order", "message"),
    [
        ("beta 1 beta 0\n1 0 1 0", 4, "line 1, column 1.*'beta'"),
        ("sage: K = GF(4)\nsage: v\n(1, 0, 1)", 16, r"line 1.*says GF\(4\)"),
        ("> q := 3;\n> F<w> := GF(q^2);\n> v;\n(1 w)", 4, r"line 2.*says GF\(3\^2\)"),
        ("Finite field of size 3^2\n[1 w]", 4, r"size 3\^2"),
        ("Over $\\mathbb{F}_{8}$:\n1 \\alpha", 4, "says"),
        ("<a point in ProjectiveSpace(3, 9)>\n[1 0 0 1]", 4, "says"),
        ("vector(Zmod(4), [1, 2])", 4, r"says Zmod\(4\)"),
        ("K.<a> = GF(9, modulus=x^2+1)\n[1 a]", 9, r"x\^2\+1.*Conway polynomial x\^2 \+ 2x \+ 2"),
        ("[1, w] where w:=Root(x^2 + x + 2)[1,1];", 9, "Conway"),
        ("F<w> := ext<GF(2) | x^3 + x^2 + 1>;\n[1 w]", 8, "Conway"),
        ("F := GF(3, x^2+1);\n[1 a]", 9, "Conway"),
        ("x = GF(2^3) array. Primitive polynomial = D^3+D^2+1 (13 decimal)\n1 2", 8, "Conway"),
        ("gf([1 2], 6)", 64, "MATLAB's default"),
        ("gf([1 2], 3)", 4, r"GF\(2\^3\)"),
        ("GF = galois.GF(7, primitive_element=5)\n[α 1]", 7, "primitive element"),
        ("sage: a = F.random_element()\n[1 a]", 4, "line 2, column 4.*not evaluated"),
        ("Codeword([0, 1, 5])", 9, "which field"),
        ("Matrix(F, 2, [1, 0, 0, 1, 1, 1])", 4, "rows in Sage and the columns in Magma"),
        ("Matrix(F, 2, 2, [1, 0, 1])", 4, "do not fit"),
        ("1 \\bar\\omega", 16, r"only as the conjugate in GF\(4\)"),
        ("sage: matrix(K, [[1, 0], [a, 1]]).transpose()", 4, "not evaluated"),
        ("<an immutable 3x6 matrix over GF2>", 2, "summary"),
        ("\\begin{pmatrix} 1 & \\cdots & 0 \\end{pmatrix}", 4, "abridged"),
        ("1 0 2\nx = 1 0 2", 4, "line 2, column 1"),
        ("1 0\n1 x...y", 4, "not an element"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_each_refusal_names_its_true_cause(text, order, message):
    with pytest.raises(pg.InputError, match=message):
        pg.parse_matrix(text, order)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("one beta gamma\n1 0 2", "line 1, column 1: passed over 'one beta gamma' as a title"),
        ("# over GF(16)\n1 0 2", r"a comment says GF\(16\)"),
        (
            "gap> A := [[1, 1, 1]];;\ngap> B := [[1, 0, 2]];\n[ [ 1, 0, 2 ] ]",
            "line 1.*data in this command",
        ),
    ],
)
def test_what_could_be_data_is_never_passed_over_in_silence(text, note):
    with pytest.warns(UserWarning, match=note) as notes:
        assert pg.parse_matrix(text, 4).tolist() == [[1, 0, 2]]
    assert len(notes) == 1


def test_the_command_says_what_it_passed_over_and_takes_a_minus_sign(cli):
    outcome = cli(f"rank {H} 2 --grade 1", stdin="x1,x2,x3,x4\n1,0,0,0")
    assert (outcome.code, "passed over 'x1 x2 x3 x4'" in outcome.err) == (0, True)
    for data in (["-1 0 0 0"], ["-1", "0", "0", "0"], ["-1,0,0,0"]):
        assert (
            "column 1: cannot read '-1': it is out of range"
            in cli(f"rank {H} 3 --grade 1", *data).err
        )
    assert (
        cli(f"rank {H} 3 --grade 1 --json", "-a 0 0 0").out
        == cli(f"rank {H} 3 --grade 1 --json 1,0,0,0").out
    )


def test_latex_for_a_paper(cli):
    assert cli(f"unrank {H} 2 8 --format latex").out == (
        "\\left(\\begin{array}{*{4}{c}}\n1 & 0 & 0 & \\omega \\\\\n0 & 1 & \\omega & 0\n\\end{array}\\right)\n"
    )


@pytest.mark.parametrize(
    ("text", "order", "rows"),
    [
        ("CVec([1,3,2],2,2)", 16, [[1, 7, 6]]),
        ("CVec([1,3,2],4)", 4, [[1, 3, 2]]),
        ("gap> v := [1,0,2];;\ngap> CVec(v,3,1);;", 9, [[1, 0, 2]]),
        ("gap> Display(p);\n[11.]", 16, [[1, 1, 0]]),
        ("gap> Display(p);\n[11]", 16, [[1, 1]]),
        ("[11.]", 16, [[11]]),
        ("[142.131]", 7, [[1, 4, 2, 0, 1, 3, 1]]),
        ("[1111]", 4, [[1, 1, 1, 1]]),
        ("[1111]", 2048, [[1111]]),
        ("[16nh]", 27, [[1, 6, 23, 17]]),
        ("sage: A = [1, 2, 3]\nsage: v = vector(GF(16), A)", 16, [[1, 0, 1]]),
        ("gap> A := [[1,2,3]];;\ngap> B := A * Z(4);;", 16, [[6, 0, 6]]),
        (">> m = 4;\n>> A = [1 2 3];\n>> x = gf(A, m);", 16, [[1, 2, 3]]),
        ("rec( matrix := [ [ Z(3)^0, 0*Z(3) ], [ 0*Z(3), Z(3) ] ] )", 3, [[1, 0], [0, 2]]),
        ('rec( matrix := [ [ Z(3)^0, Z(3) ] ], type := "bilinear" )', 3, [[1, 2]]),
    ],
)
def test_numbers_of_another_field_or_spelling_are_read_as_their_system_means(text, order, rows):
    assert pg.parse_matrix(text, order).tolist() == rows


@pytest.mark.parametrize(
    ("text", "order", "message"),
    [
        (">> A = [1 2 3];\n>> x = gf(A,6);", 64, "MATLAB's default"),
        (">> A = [1 2 3];\n>> x = gf(A,2);", 16, r"GF\(2\^2\)"),
        (">> A = [1 2 3];\n>> x = gf(A,m);", 16, "what m is"),
        ("CVec([1,3,2],2,3)", 16, r"GF\(2\^3\)"),
        ("CVec([1,5,2],2,2)", 16, r"elements of GF\(4\)"),
        ("gap> A := [[1,2]];;\ngap> B := A * Z(3)^0;;", 4, "does not lie in"),
    ],
)
def test_numbers_of_a_field_that_is_not_ours_are_refused(text, order, message):
    with pytest.raises(pg.InputError, match=message):
        pg.parse_matrix(text, order)
