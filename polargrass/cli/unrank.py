import re
from typing import Annotated

import typer

import polargrass as pg
from polargrass.base.text_files import COMMENT_SIGN, decode_text, error_at
from polargrass.base.wording import quoted
from polargrass.cli import options, streams
from polargrass.fields.boundary import read_indices

_MAX_DIGITS = 700_000  # more than any index has


def _indices(arguments: list[str] | None) -> list[int]:
    """The integers in the inputs, between spaces, commas or brackets. 12.0 counts as 12."""
    found = []
    for prefix, content in streams.pasted_inputs(arguments):
        text = decode_text(content)
        # A comment, or else group 1.
        for token in re.finditer(rf"{COMMENT_SIGN}.*|(#?[^\s,;\[\]\"#]+|#)", text):
            if token[1] and not (
                len(token[1]) < _MAX_DIGITS and re.fullmatch(r"-?\d+(\.0{1,2})?", token[1])
            ):
                error = error_at(text, token.start(), f"{quoted(token[1])} is not an index")
                raise pg.InputError(f"{prefix}{error}")
            found += [int(token[1].split(".")[0])] if token[1] else []
    if not found:
        raise pg.InputError("the input holds no index")
    return found


def unrank(
    form: options.Form,
    m: options.M,
    q: options.Q,
    indices: Annotated[
        list[str] | None,
        typer.Argument(metavar="[INDEX|FILE]...", help="By default, or for -, standard input."),
    ] = None,
    grade: options.Grade = 2,
    gram: options.Gram = None,
    counter: options.Counter = None,
    notation: options.Notation = "text",
    as_json: options.Json = False,
) -> None:
    """Print the echelon matrix of each index.

    Example:
      polargrass unrank --form FORM -m 6 -q 2 1234 --format gap
    """
    from polargrass.base import files
    from polargrass.formats import export

    options.note_json(as_json, notation)
    subspaces = streams.space_for(form, m, q, gram).subspaces(grade, counter)
    asked = _indices(indices)
    ranker = subspaces.internal  # plain arrays, since loading galois would take most of the time
    matrices = ranker.bases(read_indices(asked, ranker.size, "index"))
    field = ranker.field
    if as_json:
        streams.print_json({"indices": asked, "matrices": matrices.tolist()})
        return
    with files.writing(streams.target("-", binary=notation == "npy"), force=False) as out:
        if len(asked) == 1:
            export.write_matrix(out, notation, field, "subspace", (grade, m), matrices[0, :, None])
        else:
            export.write_stack(out, notation, field, matrices.shape, [matrices])
