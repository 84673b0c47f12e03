import hashlib
import io
import math
import struct
import zlib
from itertools import count

import numpy as np
import pytest

import polargrass as pg
from polargrass.fields import field_of_order
from polargrass.formats.container import header, layout
from polargrass.formats.container.noise import damage_file
from polargrass.formats.container.packing import content_packing, payload_packing
from support import DATA, name

M5 = pg.line_code("hermitian", 5, 2)
STORED = DATA / "version1"


def random_bytes(size, seed=0):
    return np.random.default_rng(seed).bytes(size)


def encoded(content, code=M5):
    out = io.BytesIO()
    report = pg.encode_file(io.BytesIO(content), out, code)
    assert (report.content_bytes, report.container_bytes) == (len(content), out.tell())
    return out.getvalue()


def decoded(container, **options):
    out = io.BytesIO()
    pg.decode_file(io.BytesIO(container), out, **options)
    return out.getvalue()


def noisy(container, **damage):
    out = io.BytesIO()
    damage_file(io.BytesIO(container), out, seed=1, **damage)
    assert out.tell() == len(container) or "burst" in damage
    return out.getvalue()


@pytest.fixture(scope="module")
def megabyte():
    content = random_bytes(33_000)
    container = encoded(content)
    assert 0.98e6 < len(container) < 1.02e6
    return content, container


@pytest.mark.parametrize(
    "case",
    [
        ("hermitian", 4, 2, 2),
        ("hermitian", 4, 3, 2),
        ("hermitian", 4, 4, 2),
        ("hermitian", 3, 5, 1),
        ("hermitian", 6, 2, 3),
        ("symplectic", 6, 2, 2),
        ("symplectic", 4, 5, 2),
        ("parabolic", 5, 8, 2),
        ("hyperbolic", 6, 3, 2),
        ("elliptic", 6, 4, 2),
        ("parabolic", 3, 257, 1),
    ],
    ids=name,
)
def test_round_trips_with_damage_in_every_form_type(case):
    code = pg.grassmann_code(*case)
    for size in (0, 1, 1024, 1025):
        assert decoded(encoded(random_bytes(size), code)) == random_bytes(size)
    container = encoded(random_bytes(3000), code)
    assert decoded(noisy(container, rate=0.01)) == random_bytes(3000)
    assert len(container) - 128 * layout.Layout(code, 0).copies < 1.07 * 3020 * code.n / code.k


@pytest.mark.parametrize("order", [2, 3, 4, 5, 7, 8, 9, 11, 16, 25, 49, 243, 256, 257, 289, 512])
def test_packing_is_tight_and_is_its_definition(order):
    field, rng = field_of_order(order), np.random.default_rng(0)
    payload, content = payload_packing(field), content_packing(field)
    assert payload.bits * 0.97 <= payload.symbols * math.log2(order) <= payload.bits
    assert (
        content.symbols * math.log2(order) * 0.97
        <= content.bits
        <= content.symbols * math.log2(order)
    )
    for size in (1, 7, 1000):
        symbols = field.contiguous(rng.integers(order, size=size))
        number = sum(
            symbol * order ** (i % payload.symbols) << (i // payload.symbols * payload.bits)
            for i, symbol in enumerate(symbols.tolist())
        )
        packed = payload.pack(symbols).tobytes()
        assert packed == number.to_bytes(payload.bytes_for(size), "little")
        assert np.array_equal(payload.unpack(packed, size), symbols)
        assert payload.unpack(b"\xff" * len(packed), size).max() < order
        data = random_bytes(size)
        assert (
            content.pack(content.unpack(data, content.symbols_for(size)))[:size].tobytes() == data
        )


@pytest.mark.parametrize("path", sorted(STORED.glob("*.pg")), ids=lambda path: path.stem)
def test_version_1_files_open_and_are_what_we_write(path):
    content, out = (STORED / "content.bin").read_bytes(), io.BytesIO()
    report = pg.decode_file(path, out)
    assert out.getvalue() == content
    assert encoded(content, report.code) == path.read_bytes()


def test_a_reader_written_from_the_specification():
    data = (STORED / "hermitian-5-2.pg").read_bytes()
    magic, version, form, m, grade, q, polynomial, length, sha = struct.unpack_from(
        "<8sH32sHHIQQ32s", data
    )
    assert (magic, version, form.rstrip(b"\0"), m, grade, q, polynomial) == (
        b"\x89PGRASS\n",
        1,
        b"hermitian",
        5,
        2,
        2,
        7,
    )
    assert data[124:128] == zlib.crc32(data[:124]).to_bytes(4, "little")
    stream_size = length + 4 * math.ceil(length / 1024)
    words = math.ceil(4 * stream_size / 10)
    frame = 2 ** int(math.log2(128 + math.ceil(297 * words / 4) // 128))
    payload = (
        b"".join(data[i * frame + 128 : (i + 1) * frame] for i in range(128)) + data[128 * frame :]
    )
    rows = np.array(
        [byte >> shift & 3 for byte in payload for shift in (0, 2, 4, 6)][: 297 * words]
    )
    stride = next(s for s in count(618 * 297 // 1000) if math.gcd(s, 297) == 1)
    codewords = np.empty((words, 297), int)
    codewords[:, np.arange(297) * stride % 297] = rows.reshape(297, words).T
    assert not M5.detect(codewords).any()
    symbols = np.array(M5.unencode(codewords)).ravel()[: 4 * stream_size]
    stream = bytes((symbols.reshape(-1, 4) @ [1, 4, 16, 64]).tolist())
    assert stream[1024:1028] == zlib.crc32(stream[:1024], 1).to_bytes(4, "little")
    assert hashlib.sha256(stream[:1024] + stream[1028:-4]).digest() == sha


@pytest.mark.parametrize("fill", [random_bytes(4096), bytes(4096)], ids=["random", "zeros"])
def test_4_kib_overwritten_anywhere(megabyte, fill):
    content, container = megabyte
    for start in (0, 1, 4000, 500_000, len(container) - 4096):
        assert decoded(container[:start] + fill + container[start + 4096 :]) == content


@pytest.mark.parametrize(("share", "size"), [(0.05, 33_000), (0.55, 2000), (0.55, 0)])
def test_a_share_of_all_bytes_randomised_headers_included(share, size):
    content, rng = random_bytes(size), np.random.default_rng(0)
    data = np.frombuffer(encoded(content), np.uint8).copy()
    hit = rng.random(len(data)) < share
    data[hit] = rng.integers(256, size=hit.sum())
    data[:4096] = 0
    assert decoded(data.tobytes()) == content


@pytest.mark.parametrize(("m", "rate", "size"), [(5, 0.45, 2000), (6, 0.64, 100), (7, 0.70, 10)])
def test_the_header_survives_the_symbol_errors_that_the_payload_survives(m, rate, size):
    content, rng = random_bytes(size), np.random.default_rng(0)
    data = np.frombuffer(encoded(content, pg.line_code("hermitian", m, 2)), np.uint8).copy()
    for shift in (0, 2, 4, 6):
        data ^= (rng.random(len(data)) < rate) * rng.integers(1, 4, len(data), np.uint8) << shift
    assert decoded(data.tobytes()) == content


def test_45_percent_symbol_errors_at_m_5():
    content = random_bytes(10_000)
    assert decoded(noisy(encoded(content), rate=0.45)) == content


@pytest.mark.parametrize("kept", [0.999, 0.5, 0.15])
def test_a_truncated_tail_counts_as_erasures(megabyte, kept):
    content, container = megabyte
    out, cut = io.BytesIO(), noisy(container, rate=0.05)[: int(len(container) * kept)]
    assert pg.decode_file(io.BytesIO(cut), out).missing_bytes > 0
    assert out.getvalue() == content


def test_bad_ranges_cover_just_what_is_wrong(tmp_path):
    code, content = pg.line_code("hermitian", 4, 2), random_bytes(3_000_000)
    container = encoded(content, code)
    assert layout.Layout(code, len(content)).count == 4
    (tmp_path / "bad").write_bytes(noisy(container, rate=0.05)[: len(container) * 3 // 4 + 2000])
    with pytest.raises(pg.RecoveryError, match="bad byte ranges"):
        pg.decode_file(tmp_path / "bad", tmp_path / "out")
    assert [path.name for path in tmp_path.iterdir()] == ["bad"]
    with pytest.raises(pg.RecoveryError) as caught:
        pg.decode_file(tmp_path / "bad", tmp_path / "out", partial=True)
    suspect = np.zeros(len(content), bool)
    for start, stop in caught.value.bad_ranges:
        suspect[start:stop] = True
    guess = np.frombuffer((tmp_path / "out").read_bytes().ljust(len(content)), np.uint8)
    assert np.array_equal(guess[~suspect], np.frombuffer(content, np.uint8)[~suspect])
    assert 0.24 < suspect.mean() < 0.3


def forged(container, **changes):
    """The container with another header, whose checksum is right."""
    record = header.find_header(container)._replace(**changes).to_bytes()
    return container.replace(container[:128], record)


@pytest.mark.parametrize(
    ("changes", "kind", "message"),
    [
        ({"form": "unitary"}, pg.InputError, "plugin that is not installed.*'unitary'"),
        ({"form": "\x1b[2J"}, pg.InputError, "no valid form"),
        ({"m": 41, "q": 3}, pg.LimitError, "too large for a container"),
        ({"m": 2000, "grade": 500}, pg.LimitError, "too large for a container"),
        ({"m": 65535}, pg.LimitError, "limit of 2000"),
        ({"q": 6}, pg.InputError, "prime power"),
        ({"grade": 0}, pg.InputError, "at least 1"),
        ({"polynomial": 5}, pg.InputError, "Conway"),
        ({"length": 2**64 - 1}, pg.RecoveryError, "bad byte ranges"),
        ({"sha256": bytes(32)}, pg.RecoveryError, "0-99"),
    ],
)
def test_headers_that_ask_for_the_impossible(changes, kind, message):
    with pytest.raises(kind, match=message):
        decoded(forged(encoded(random_bytes(100)), **changes))


def test_a_later_version_is_named(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(header, "VERSION", 2)
        container = encoded(b"from the future")
    with pytest.raises(pg.InputError, match=r"format version 2.*upgrade"):
        decoded(container)


@pytest.mark.parametrize(
    "data", [b"", b"plain text\n" * 999, bytes(10**5), random_bytes(10**5)], ids=len
)
def test_a_file_that_is_no_container(data):
    with pytest.raises(pg.InputError, match="no polargrass container"):
        decoded(data)


def test_what_follows_a_container_is_reported():
    out = io.BytesIO()
    assert pg.decode_file(io.BytesIO(encoded(b"abc") + b"tail"), out).trailing_bytes == 4
    assert out.getvalue() == b"abc"


def test_an_input_that_changes_is_refused(tmp_path):
    class Growing(io.BytesIO):
        def seek(self, *where):
            self.write(b"more")
            return super().seek(*where)

    with pytest.raises(pg.InputError, match="changed"):
        pg.encode_file(Growing(b"text"), tmp_path / "out", M5)
    assert not list(tmp_path.iterdir())
