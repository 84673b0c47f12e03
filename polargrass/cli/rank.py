import polargrass as pg
from polargrass.cli import faults, options, streams
from polargrass.form.abstract import Form
from polargrass.form.paired import PairedForm


def rank(
    form: options.Form,
    m: options.M,
    q: options.Q,
    matrices: options.Pasted = None,
    grade: options.Grade = 2,
    gram: options.Gram = None,
    counter: options.Counter = None,
    as_json: options.Json = False,
) -> None:
    """Print the index of each subspace.

    It reads plain integers, JSON, CSV, .npy, and what GAP, Sage, Magma and galois print, and
    LaTeX. Every GRADE rows are one matrix, which may be any basis of its subspace.

    Example:
      polargrass rank --form FORM -m 4 -q 2 "1 0 0 0; 0 0 1 0"
    """
    from polargrass.ranking.ranker import NotIsotropicError

    subspaces = streams.space_for(form, m, q, gram).subspaces(grade, counter)
    indices: list[int] = []
    for table in streams.pasted_tables(matrices, subspaces.internal.field, m, "a row"):
        rows, heights = table.entries, table.heights
        if table.is_halved and gram is None and _pairs_are_adjacent(subspaces.internal.form):
            faults.say(
                "warning: the bar suggests the layout [X|Z], and here each qubit's X and Z are "
                "adjacent columns; for that layout, give the matrix [0 I; -I 0] with --gram"
            )
        for height in heights or [len(rows)]:
            if height % grade or (heights and height != grade > 1):
                raise pg.InputError(f"wrong shape: a matrix must have {grade} rows, not {height}")
        try:
            one = len(rows) == grade
            indices += (
                [subspaces.rank(rows)] if one else subspaces.rank_many(rows.reshape(-1, grade, m))
            )
        except NotIsotropicError as error:
            hint = "if your form has other coordinates, give its matrix with --gram"
            raise pg.InputError(error.cause, advice=hint if gram is None else "") from None
    if as_json:
        streams.print_json({"indices": indices})
    else:
        print(*indices, sep="\n")


def _pairs_are_adjacent(form: Form) -> bool:
    """Whether a form is alternating on several pairs, as that of stabilizer codes is."""
    return isinstance(form, PairedForm) and form.witt_index > 1 and not any(form.cross)
