import io
import json

import galois
import numpy as np
import pytest

import polargrass as pg
from polargrass.fields import field_of_order
from polargrass.formats.export import write_matrix
from polargrass.notation.writing import NOTATIONS
from support import DATA

PRINTED = DATA / "notation"
EXPECTED = json.loads((PRINTED / "expected.json").read_text())
MATRIX = [[1, 0, 2], [0, 1, 3]]
SAVED = {
    "as is": lambda text: text,
    "BOM and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR": lambda text: text.replace("\n", "\r"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "title": lambda text: f"Matrice génératrice (3 x 6)\n\n{text}".encode("cp1252"),
    "comments": lambda text: "# 1 2 3\n" + text.replace("\n", "  # a note\n\n"),
}


def npy(array, **options):
    out = io.BytesIO()
    np.save(out, array, **options)
    return out.getvalue()


@pytest.mark.parametrize("path", sorted(PRINTED.glob("*.txt")), ids=lambda path: path.stem)
def test_what_the_other_systems_print_however_it_is_saved(path):
    order = path.stem.split("gf")[1][0]
    expected = EXPECTED[order][: 1 if "vector" in path.stem or "codeword" in path.stem else 3]
    field = galois.GF(int(order))
    for way, save in SAVED.items():
        matrix = pg.parse_matrix(save(path.read_text()), field)
        assert (type(matrix), matrix.tolist()) == (field, expected), way


@pytest.mark.parametrize(
    "text",
    [
        "1 0 2\n0 1 3",
        "1,0,2\n0,1,3\n",
        "1;0;2;\n0;1;3;\n;;;\n",
        "1\t0\t2\t\n0\t1\t3",
        "1, 0, 2,\n0, 1, 3,",
        "1 0 2; 0 1 3",
        "1,0,2;0,1,3;",
        "[1 0 2; 0 1 3]",
        "[[1, 0, 2],\n [0, 1, 3]]",
        "[[1 0 2]\n [0 1 3]]",
        "{{1, 0, 2}, {0, 1, 3}}",
        '"1","0","2"\n"0","1","3"',
        "sep=;\nMatrix 1;;\n1;0;2\n0;1;3",
        ",1,0,2\n,0,1,3",
        "1.0 0.0 2.0\n0. 1.00 3.000000000000000000e+00",
        "1,0;0,0;2,0\n0,0;1,0;3,0",
        '"1,0","0,0","2,0"\n0,1,3',
        "1\u00a00\u00a02\n0 1 3\n\x1a",
        '{"matrix": [[1, 0, 2], [0, 1, 3]], "index": 5}',
        '{"indices": [7], "matrices": [[[1,0,2],[0,1,3]]]}',
        "array([[1, 0, 2],\n       [0, 1, 3]], dtype=uint8)",
        "matrix(GF(4), [[1, 0, a], [0, 1, a+1]])",
        "gap> M := [[Z(2)^0, 0*Z(2), Z(4)], [0*Z(2), Z(4)^3, Z(2\\\n^2)^-1]];;",
        "[1 0 $.1]\n[0 1 $.1^2]",
        "GF([[    1,     0,     α],\n    [    0,     1, α + 1]], order=2^2)",
        "```\n1 0 2\n0 1 3\n```",
        '// saved\n{"G": [[1,0,2],[0,1,3]]}\n## end',
        npy(np.array(MATRIX)),
        npy(np.asfortranarray(MATRIX, ">f4")),
        npy(np.array([MATRIX], np.uint8)),
    ],
    ids=lambda text: ascii(text)[:40],
)
def test_one_matrix_in_many_spellings(text):
    assert pg.parse_matrix(text, 4).tolist() == MATRIX


@pytest.mark.parametrize("header", ["x1,x2,x3", "a,b,c"])
def test_a_header_as_wide_as_the_data_is_passed_over_aloud(header):
    with pytest.warns(UserWarning, match="line 1, column 1: passed over"):
        assert pg.parse_matrix(f"{header}\n1,0,2\n0,1,3", 4).tolist() == MATRIX


def test_subfields_embed_by_conway_polynomials():
    alpha = galois.GF(16).primitive_element
    assert pg.parse_matrix("[Z(2^2), z2, Z(2^4), z4^2, Z(2)]", 16).tolist() == [
        [alpha**5, alpha**5, 2, 4, 1]
    ]
    assert pg.parse_matrix("z = Z(4)\n . 1 z^1", 16).tolist() == [[0, 1, alpha**5]]
    assert pg.parse_matrix("(2*a + 1, a - 1, 2a)", 9).tolist() == [[7, 5, 6]]


@pytest.mark.parametrize("order", [2, 5, 8, 9, 16, 27, 289])
@pytest.mark.parametrize("notation", [*NOTATIONS, "npy"])
def test_what_we_write_reads_back(order, notation):
    field, out = field_of_order(order), io.BytesIO()
    matrix = field.contiguous([np.arange(order), np.arange(order)[::-1]])
    write_matrix(
        out, notation, field, "G", matrix.shape, [np.array_split(row, 2) for row in matrix]
    )
    assert np.array_equal(pg.parse_matrix(out.getvalue(), order), matrix)


def test_erasures():
    for text in ("? 1 2\n0 ? 3", "[[null, 1, 2], [0, null, 3]]", '[["?",1,2],[0,"?",3]]'):
        words, erased = pg.parse_received(text, 4)
        assert words.tolist() == [[0, 1, 2], [0, 0, 3]]
        assert np.array_equal(erased, np.eye(2, 3))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 0\n0 4", "line 2, column 3.*out of range"),
        ("1 -1 0", "line 1, column 3.*out of range"),
        ("1 0 1\n0 1\n1 1 1", "line 2, column 1.*2 entries"),
        ("1,,0\n1,1,0", "line 1, column 3.*empty"),
        (",1,0\n1,0,", "line 1, column 2.*empty"),
        ("1 O 1\n0 1 1", "line 1, column 3.*'O'"),
        ("l 0 1\n0 1 1", "line 1, column 1.*'l'"),
        ("b b+1 0\n0 1 1", "line 1, column 1.*'b'"),
        ("#DIV/0!,0,1\n0,1,1", "line 1, column 1.*'#DIV/0!'"),
        ("0,1,1\n#####,0,1", "line 2, column 1"),
        ("0 1\n#N/A 1", "line 2, column 1"),
        ("1 0\nend", "line 2, column 1"),
        ("1.5 0", "line 1, column 1.*not an integer"),
        ("0110", "leading 0"),
        ("1+1 0", "not evaluated"),
        ("a 2", "line 1, column 3.*residue"),
        ("2*a", "coefficient"),
        ("1,0;2,0", "decimals"),
        ("[Z(3), Z(2)]", r"line 1, column 2.*does not lie in GF\(4\)"),
        ("[Z(2^3)]", "does not lie"),
        ("GF([1, 2], order=3^2)", r"column 12.*order=3\^2"),
        ("[[1, 0], [0, 1]", "line 1, column 1.*never closed"),
        ("[1, 0)", "column 6.*closes nothing"),
        ("[[1, 0], 1]", "outside"),
        ("[[1, 0], []]", "empty"),
        ("[1 0 ... 1]", "abridged"),
        ("1 ?", "column 3.*erasure"),
        ("[" * 10**5, "nest deeper"),
        ('{"a": ' + "[" * 10**5, "nested too deeply"),
        ("a^" + "9" * 10**5, "too large"),
        ("1e999999999", "too large"),
        ("Z(2^999999999999)", "does not lie"),
        ("__import__('os').system('true')", "line 1, column 1"),
        ("[[[1]], [[0]]]", "2 matrices"),
        ("# nothing", "no matrix"),
        (b"\xff\xfe\x00\xd8", "not text"),
        (npy(np.array([{}], object), allow_pickle=True), "never loaded"),
        (npy(np.array([[0.5]])), "row 1, column 1"),
        (npy(np.zeros(3)).replace(b"(3,), }     ", b"(99999999,)}"), "not as long"),
        (b"\x93NUMPY\x01\x00\xff", "damaged header"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_what_is_ambiguous_or_wrong_is_refused_with_its_place(text, message):
    with pytest.raises(pg.InputError, match=message):
        pg.parse_matrix(text, 4)
