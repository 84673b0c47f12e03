"""Coverage-guided fuzzing: `run.py notation|container [libFuzzer's options]`."""

import io
import sys
import tempfile
from pathlib import Path

if __name__ == "__main__":
    import atheris
    import numpy as np

    # numba cannot compile instrumented code, so the modules with kernels load first.
    import polargrass.code.received

    with atheris.instrument_imports(
        include=["polargrass"],
        exclude=["polargrass.formats.container.packing", "polargrass.formats.container.stripes"],
    ):
        import polargrass.formats.container
        import polargrass.notation  # noqa: F401
    import targets

    array = io.BytesIO()
    np.save(array, np.eye(3, dtype=np.uint8))
    with tempfile.TemporaryDirectory() as corpus:
        for number, text in enumerate(
            [*targets.TEXTS, array.getvalue(), b'{"word": [1, null]}', b"x,y\n1;2.0"]
        ):
            Path(corpus, str(number)).write_bytes(text)
        atheris.Setup([sys.argv[0], *sys.argv[2:], corpus], getattr(targets, sys.argv[1]))
        atheris.Fuzz()
