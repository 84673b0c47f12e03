"""A matrix file gives the code that it means, or says what is in doubt."""

import gzip
import io
import os
import pickle
import re
import subprocess
import warnings
import zipfile

import numpy as np
import pandas
import pytest

import polargrass as pg
from helpers import code_named
from support import COMMAND, DATA


def read(path, order, kind="matrix"):
    """((n, k, d), all warnings)."""
    with warnings.catch_warnings(record=True, action="always") as said:
        code = code_named(f"{kind}:{order}:{path}")
    return (code.n, code.k, code.minimum_distance()), " ".join(str(w.message) for w in said)


@pytest.mark.parametrize(
    ("file", "order", "parameters", "warning"),
    [
        ("r_write.csv", 3, (4, 2, 3), "V1 V2 V3 V4"),
        ("pandas_header.csv", 7, (6, 3, 3), "first row counts the columns and was taken as data"),
        ("tetracode_pandas_no_header.csv", 3, (5, 2, 3), "first column counts the rows"),
        ("tall.txt", 3, (2, 2, 1), "2 of its 4 rows depend on the others and were dropped; if its"),
        ("h_only.m", 2, (5, 3, 2), "write checks:2:"),
    ],
)
def test_what_was_taken_is_said(file, order, parameters, warning):
    found, said = read(DATA / "matrices" / file, order)
    assert found == parameters
    assert warning in said


@pytest.mark.parametrize(
    ("file", "order", "cause"),
    [
        ("transposed.m", 3, "it transposes in MATLAB"),
        ("g_and_h.txt", 2, "holds 2 matrices"),
        ("sparse.mtx", 7, "Matrix Market"),
        ("minus.txt", 3, "negative number; write 2 for"),
        ("matlab_cols.txt", 2, "blocks of columns"),
        ("size_line.txt", 3, "line 1, .* the sizes of the matrix"),
    ],
)
def test_what_is_not_read_is_refused_by_name(file, order, cause):
    with pytest.raises(pg.InputError, match=cause):
        read(DATA / "matrices" / file, order)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("1 0 1 1\n0 1 1 2\n", ""),
        ("1 0 1 1\n\n0 1 1 2\n\n", ""),
        ("Generator matrix:\n[1 0 1 1]\n[0 1 1 2]\n", ""),
        ("# G, whose check matrix is itself\nG = [1 0 1 1; 0 1 1 2];", ""),
        ("Transposed below\n1 0 1 1\n0 1 1 2\n", "passed over 'Transposed below'"),
        ("% parity checks\n1 0 1 1\n0 1 1 2\n", "write checks:3:"),
        ("sage: C.parity_check_matrix()\n[1 0 1 1]\n[0 1 1 2]\n", "write checks:3:"),
        ("1 0 1 1\n0 1 1 2\n\n0 0 1 1\n", "2 blocks"),
        ("A = [1 0 1 1]\nB = [0 1 1 2; 0 0 1 1]\n", "2 blocks"),
        ("sage: G = matrix(GF(3), [[1,0,1],[0,1,1]])\nsage: G = G.T\n", "passed over this command"),
    ],
)
def test_nothing_that_could_mean_something_is_skipped_in_silence(text, warning, tmp_path):
    (tmp_path / "m.txt").write_text(text)
    said = read(tmp_path / "m.txt", 3)[1]
    assert warning in said if warning else not said


@pytest.mark.parametrize(
    "text",
    [
        ",V1,V2,V3,V4\n0,1,0,1,1\n1,0,1,1,2\n",
        '"V1" "V2" "V3" "V4"\n"1" 1 0 1 1\n"2" 0 1 1 2\n',
        '"1",1,0,1,1\n"2",0,1,1,2\n',
        '"1,0,1,1"\n"0,1,1,2"\n',
    ],
    ids=["pandas", "write.table", "no header", "quoted rows"],
)
def test_row_names_are_no_column(text, tmp_path):
    (tmp_path / "m.csv").write_text(text)
    assert read(tmp_path / "m.csv", 3)[0] == (4, 2, 3)


@pytest.mark.parametrize(
    ("file", "order", "parameters"),
    [("named_code.magma", 2, (5, 2, 3)), ("two_lines.magma", 3, (4, 2, 3))],
)
def test_magma_s_codes(file, order, parameters):
    assert read(DATA / "matrices" / file, order) == (parameters, "")


@pytest.mark.parametrize(
    "text",
    [
        "M := [[1,0,1,1],[0,1,1,-1]] * Z(3)^0;;\nC := GeneratorMatCode(M, GF(3));",
        "rows = [[1,0,1,1],[0,1,1,-1]]\nG = matrix(GF(3), rows)",
        "G = matrix(GF(3), [[1,0,1,1],[0,1,1,-1]])\nC = codes.LinearCode(G)",
    ],
    ids=["GAP", "Sage's matrix", "Sage's code"],
)
def test_a_script_that_names_its_matrix_and_then_its_code(text, tmp_path):
    (tmp_path / "m.txt").write_text(text)
    assert read(tmp_path / "m.txt", 3) == ((4, 2, 3), "")


@pytest.mark.parametrize("sizes", ["2 5", "5 2", "3 5 2"])
def test_a_line_of_sizes_in_any_order_is_named(sizes):
    with pytest.raises(pg.InputError, match="sizes of the matrix"):
        pg.parse_matrix(f"{sizes}\n1 0 1 1 0\n0 1 1 2 1", 3)


def test_a_check_matrix_gives_the_code_that_it_checks():
    assert read(DATA / "matrices/h_only.m", 2, "checks") == ((5, 2, 3), "")


@pytest.mark.parametrize("spec", ["symplectic:4:2", "hermitian:4:2", "parabolic:3:5:1"])
@pytest.mark.parametrize("format", ["alist", "gap", "npy"])
def test_our_own_check_matrices_are_read_back(spec, format, tmp_path):
    code = code_named(spec)
    pg.export(code, path := tmp_path / "checks", format, matrix="H")
    again = code_named(f"checks:{code.field.order}:{path}")
    assert again.k == code.k
    assert not np.any(again.detect(code.G))


def test_a_bad_alist_file_is_named(tmp_path):
    pg.export(code_named("symplectic:4:2"), path := tmp_path / "H.alist", "alist", matrix="H")
    text = path.read_text()
    for kind, order, content, cause in [
        ("matrix", 2, text, "write checks:2:"),
        ("checks", 3, text, r"over GF\(2\)"),
        ("checks", 2, text.rsplit("\n", 2)[0], "lengths that it states"),
        ("checks", 2, text[3:], "begins with the sizes"),
    ]:
        path.write_text(content)
        with pytest.raises(pg.InputError, match=cause):
            read(path, order, kind)


def test_a_plain_matrix_that_begins_like_an_alist_file(tmp_path):
    (tmp_path / "m.txt").write_text("2 2\n1 1\n1 0\n0 1\n1 2\n")
    assert read(tmp_path / "m.txt", 3)[0] == (2, 2, 1)


@pytest.mark.parametrize(("file", "order"), [("named_code.magma", 2), ("two_lines.magma", 3)])
def test_a_printout_that_was_copied_from_a_web_page(file, order):
    text = (DATA / "matrices" / file).read_text()
    copied = text.replace(" ", "\N{NO-BREAK SPACE}")
    assert np.array_equal(pg.parse_matrix(copied, order), pg.parse_matrix(text, order))


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("height", [2, 3, 4, 5, 6])
def test_numbered_rows_never_pass_in_silence(tmp_path, height, first):
    rows = np.column_stack([first + np.arange(height), np.eye(height, dtype=int)])
    np.savetxt(path := tmp_path / "m.csv", rows, "%d", ",")
    if first + height <= 5:
        assert "first column counts the rows" in read(path, 5)[1]
    else:
        with pytest.raises(pg.InputError, match="first column counts the rows"):
            read(path, 5)


@pytest.mark.parametrize("header", ["G1,G2,G3,G4,G5", "V1 V2 V3 V4 V5", "one;two;three;four;five"])
def test_a_header_with_more_columns_than_the_rows(header):
    with pytest.warns(UserWarning, match="has 5 columns, and the rows have only 4"):
        pg.parse_matrix(f"{header}\n1,0,1,1\n0,1,1,2\n", 3)


def test_ordinary_files():
    folder = DATA / "matrices"
    assert read(folder / "hamming_with_comment.alist", 2, "checks") == ((7, 4, 3), "")
    assert read(folder / "tetracode_pandas_default.csv", 3) == ((4, 2, 3), "")
    gram = pg.parse_matrix((folder / "gram_display_with_witt_index.txt").read_bytes(), 3)
    assert np.array_equal(gram, pg.polar_space("hyperbolic", 4, 3).gram)


@pytest.mark.parametrize("shape", [(1, 2), (2, 2), (5, 9)])
@pytest.mark.parametrize("separator", ",;\t")
def test_what_pandas_writes_by_default(shape, separator):
    matrix = np.random.default_rng(0).integers(3, size=shape)
    assert (
        pg.parse_matrix(pandas.DataFrame(matrix).to_csv(sep=separator), 3).tolist()
        == matrix.tolist()
    )


def zipped(name):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr(name, "1 0")
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped("arr_0.npy"), r"\.npz archive.*numpy\.save"),
        (zipped("xl/workbook.xml"), r"\.xlsx.*as CSV"),
        (zipped("G.txt"), "zip archive"),
        (
            b"MATLAB 5.0 MAT-file, Platform: posix".ljust(124) + b"\0\1IM",
            r"\.mat file.*writematrix",
        ),
        (gzip.compress(b"1 0"), "compressed"),
        (pickle.dumps([[1, 0]]), "a pickle"),
        (bytes(range(256)), "not text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.parametrize(
    "command", ["info matrix:2:file", "word weight hermitian:4:2 file", "plot file -o p.png"]
)
def test_a_binary_file_is_named(cli, tmp_path, command, data, cause):
    (tmp_path / "file").write_bytes(data)
    assert re.search(cause, cli(command).err)


@pytest.mark.parametrize(
    "text",
    [
        (DATA / "matrices/bell_pair_x_bar_z.txt").read_text(),
        r"\begin{array}{cc|cc} 1 & 1 & 0 & 0 \\ 0 & 0 & 1 & 1 \end{array}",
    ],
)
def test_a_stabilizer_matrix_with_its_halves_apart(cli, text):
    rank = "rank --form symplectic -m 4 -q 2"
    assert "[X|Z]" in cli(rank, text).err
    assert cli(rank, "1 0 1 0; 0 1 0 1")[1:] == (b"8\n", "")
    assert cli(rank, text, "--gram", "0 0 1 0; 0 0 0 1; 1 0 0 0; 0 1 0 0")[1:] == (b"8\n", "")


@pytest.mark.parametrize("form", ["symplectic", "hyperbolic", "elliptic"])
def test_the_binary_dot_product_is_none_of_our_forms(form):
    with pytest.raises(pg.InputError, match="none of our forms"):
        pg.polar_space(form, q=2, gram=np.eye(8))


def test_a_redirected_table_is_utf_8_whatever_the_code_page():
    command = [*COMMAND, "word", "lightest", "hermitian:4:2", "--format", "form"]
    env = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    run = subprocess.run(command, env=env, capture_output=True)
    assert run.stdout.decode().strip() == "x1∧x2 + x3∧x4"
    assert "T·T̄ − δ" in run.stderr.decode()
