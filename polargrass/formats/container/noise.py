"""Damages a container on purpose."""

from __future__ import annotations

from collections.abc import Iterator
from typing import IO

import numpy as np

from polargrass.base.arguments import integer, optional_seed, probability
from polargrass.base.files import File, check_target, reading, writing
from polargrass.base.tasks import Progress
from polargrass.errors import InputError
from polargrass.fields import Array, Field, noise
from polargrass.formats.container.frames import FramedReader, write_framed

_PIECE = 2**20


def add_symbol_errors(field: Field, symbols: Array, rate: float, rng: np.random.Generator) -> int:
    """Change each of a flat array's symbols with probability `rate`; return how many changed."""
    changed = 0
    for start in range(0, len(symbols), _PIECE):
        piece = symbols[start : start + _PIECE]
        hit = np.flatnonzero(rng.random(len(piece), np.float32) < rate)
        piece[hit] = noise.changed(field, piece[hit], rng)
        changed += len(hit)
    return changed


def damage_file(
    source: File,
    target: File,
    rate: float = 0.0,
    burst: int = 0,
    at: int | None = None,
    seed: int | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> dict[str, int | None]:
    """Add symbol errors to the payload, then overwrite `burst` bytes with random ones."""
    rate = probability(rate, "the rate")
    burst = integer(burst, "the burst", 0)
    rng = np.random.default_rng(optional_seed(seed))
    check_target(target, force, source)
    changed = 0
    with reading(source) as stream:
        reader = FramedReader(stream)
        layout = reader.layout
        packing = layout.payload

        def payload() -> Iterator[Array]:
            nonlocal changed
            for done, stripe in enumerate(layout.stripes(), 1):
                data = reader.payload.take(stripe.payload)
                if len(data) < stripe.payload:
                    raise InputError("the container is cut short, and noise needs a whole one")
                symbols = packing.unpack(data, stripe.words * layout.code.n)
                changed += add_symbol_errors(packing.field, symbols, rate, rng)
                yield packing.pack(symbols) if rate else np.frombuffer(data, np.uint8)
                if progress:
                    progress(done, layout.count)
            while rest := reader.payload.take(_PIECE):
                yield np.frombuffer(rest, np.uint8)

        # The burst needs to seek, so a pipe gets the result only at the end.
        with writing(target, force, withhold=burst > 0) as out:
            write_framed(out, reader.records(), layout, payload())
            start = _overwrite(out, burst, at, rng) if burst else None
    return {"symbol_errors": changed, "burst_start": start, "burst_bytes": burst}


def _overwrite(out: IO[bytes], burst: int, at: int | None, rng: np.random.Generator) -> int:
    room = out.tell() - burst
    start = int(rng.integers(max(0, room) + 1)) if at is None else integer(at, "the offset", 0)
    if start > room:
        raise InputError(
            f"a burst of {burst} bytes from byte {start} overruns the container's {out.tell()}"
        )
    out.seek(start)
    for done in range(0, burst, _PIECE):
        out.write(rng.bytes(min(_PIECE, burst - done)))
    return start
