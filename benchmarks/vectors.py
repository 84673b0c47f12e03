"""Checks that the hot loops really use vector registers, by reading their assembly."""

import io
import platform
import re
from collections.abc import Iterator

import numba
import numpy as np

import polargrass as pg
from harness import Row
from polargrass.compiled import candidates, products
from polargrass.decoding.prepared import prepared_for
from polargrass.decoding.stages import belief_kernels
from polargrass.formats.container import packing, stripes
from polargrass.fourier import transform
from polargrass.fourier.transform import aligned_zeros

KERNELS = {
    "table product": products._multiply,
    "transform": transform.transform,
    "error count": candidates.errors_of,
    "belief sweep": belief_kernels._sweep,
    "pack": packing._pack,
    "unpack": packing._unpack,
    "stripe comparison": stripes._differences,
}
_WIDE = r"\bvp?(?:add|sub|xor|cmp|mul|s[rl]l|ternlog|or|and|shuf)\w*\s[^\n]*%[yz]mm"


def exercise() -> None:
    """Give each kernel a signature."""
    code, container = pg.line_code("hermitian", 5, 2), io.BytesIO()
    pg.encode_file(io.BytesIO(b"x" * 100), container, code)
    pg.decode_file(io.BytesIO(container.getvalue()), io.BytesIO())
    table, stars = code.internal.encoder.table, prepared_for(code.internal).stars
    candidates.errors_of(table, candidates.new_workspace(table), np.zeros(code.n, np.uint8), 0)
    transform.transform(aligned_zeros(64, np.int32), 2)
    told, block = (
        np.zeros(8 * stars.positions.size, np.float32),
        aligned_zeros(stars.block_size, np.float32),
    )
    belief_kernels._sweep(stars, np.float32(1), np.zeros(4 * code.n, np.float32), told, block)


def rows() -> Iterator[Row]:
    if platform.machine() not in ("x86_64", "AMD64"):
        return
    exercise()
    counts = []
    for name, kernel in KERNELS.items():
        # numba keeps no assembly for a kernel that came from its cache.
        fresh = numba.njit(next(iter(kernel.compiled.dispatchers)), error_model="numpy")(
            kernel.compiled._function
        )
        counts.append(f"{name} {len(re.findall(_WIDE, fresh.inspect_asm(fresh.signatures[0])))}")
    yield Row("Arithmetic instructions on 256- or 512-bit registers", ", ".join(counts))
