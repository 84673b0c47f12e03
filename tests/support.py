"""Reference data, and oracles that share no code with polargrass."""

import json
import os
import subprocess
import sys
import threading
from contextlib import suppress
from functools import cache
from itertools import combinations, permutations, product
from pathlib import Path

import galois
import numpy as np

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
CODES = json.loads((DATA / "codes.json").read_text())
HIGHER = json.loads((DATA / "higher.json").read_text())
ORDERS = json.loads((DATA / "order.json").read_text())
COMMAND = [sys.executable, "-m", "polargrass"]
QUADRICS = ("parabolic", "hyperbolic", "elliptic")


def parameters(entry):
    return entry["form"], entry["m"], entry["q"], entry["grade"]


def name(case):
    return ":".join(map(str, parameters(case) if isinstance(case, dict) else case))


class Tables:
    """Addition and multiplication tables from galois, for plain integer arrays."""

    def __init__(self, order):
        field = galois.GF(order)
        mode = field.ufunc_mode
        field.compile("python-calculate")  # compiling would take longer than the tables
        x = field.elements
        self.order = order
        self.add, self.mul = np.array(x[:, None] + x), np.array(x[:, None] * x)
        self.neg = np.array(-x)
        field.compile(mode)

    def power(self, a, exponent):
        result = np.ones_like(a)
        for _ in range(exponent):
            result = self.mul[result, a]
        return result

    def total(self, terms):
        result = 0
        for term in terms:
            result = self.add[result, term]
        return result

    def matmul(self, a, b):
        a, b = np.asarray(a), np.asarray(b)
        return self.total(self.mul[a[..., i, None], b[..., i, :]] for i in range(a.shape[-1]))

    def minors(self, matrices):
        """By Leibniz's formula."""
        _, grade, m = matrices.shape

        def term(columns):
            value = 1
            for row, column in enumerate(columns):
                value = self.mul[value, matrices[:, row, column]]
            odd = sum(a > b for a, b in combinations(columns, 2)) % 2
            return self.neg[value] if odd else value

        sets = combinations(range(m), grade)
        return np.array([self.total(map(term, permutations(columns))) for columns in sets])


tables = cache(Tables)


def field_order(form, q):
    return q * q if form == "hermitian" else q


def standard_matrix(form, m, q):
    """The forms as docs/conventions.md fixes them."""
    f, matrix = tables(field_order(form, q)), np.zeros((m, m), int)
    head = 2 if form == "elliptic" else m % 2
    matrix[0, 0] = head > 0
    if form == "elliptic":
        x = np.arange(q)
        matrix[0, 1] = 1
        matrix[1, 1] = next(c for c in x if f.add[f.add[f.mul[x, x], x], c].all())
    for i in range(head, m, 2):
        matrix[i, i + 1] = 1
        matrix[i + 1, i] = {"hermitian": 1, "symplectic": f.neg[1]}.get(form, 0)
    return matrix


def is_totally_isotropic(form, q, gram, matrices):
    """For a stack of matrices. A quadratic form itself must vanish, not only its polar form."""
    f, matrices = tables(field_order(form, q)), np.asarray(matrices).astype(int)

    def value(x, y):
        left = f.power(x, q if form == "hermitian" else 1)
        terms = (f.mul[f.mul[left[:, i], gram[i, j]], y[:, j]] for i, j in np.argwhere(gram))
        return f.total(terms)

    rows = list(matrices.transpose(1, 0, 2))
    if form in QUADRICS:
        rows += [f.add[x, y] for x, y in combinations(rows, 2)]
        return ~np.any([value(x, x) for x in rows], axis=0)
    return ~np.any([value(x, y) for x, y in product(rows, rows)], axis=0)


@cache
def brute_force(form, m, q, grade):
    """All subspaces in the fixed order, (n, grade, m)."""
    order, found = field_order(form, q), []
    for pivots in combinations(range(m), grade):
        free = [(r, c) for r, p in enumerate(pivots) for c in range(p, m) if c not in pivots]
        matrices = np.zeros((order ** len(free), grade, m), np.uint8)
        matrices[:, range(grade), pivots] = 1
        for i, (row, column) in enumerate(free):
            matrices[:, row, column] = np.arange(len(matrices)) // order**i % order
        found += matrices[
            is_totally_isotropic(form, q, standard_matrix(form, m, q), matrices)
        ].tolist()
    return np.array(sorted(found, key=lambda matrix: list(zip(*matrix, strict=True))))


def random_words(code, count, seed=0):
    """(messages, codewords) as plain arrays."""
    messages = np.random.default_rng(seed).integers(code.field.order, size=(count, code.k))
    return messages, np.array(code.encode(messages))


def damaged(code, words, errors, seed=0):
    """Each word with exactly so many random symbol errors."""
    rng, order, words = np.random.default_rng(seed), code.field.order, np.array(words, int)
    for word in words.reshape(-1, code.n):
        hit = rng.choice(code.n, errors, replace=False)
        word[hit] = (word[hit] + rng.integers(1, order, errors)) % order
    return words


def right(result, messages):
    return (np.asarray(result.message) == messages).all(axis=-1)


def on_a_terminal(command, env=None, **options):
    """Run a command whose standard error is a terminal: (the finished process, what it showed)."""
    import pty

    screen, terminal = pty.openpty()
    shown = []

    def watch():  # an unread terminal fills up, and then blocks the command for good
        with suppress(OSError):
            while part := os.read(screen, 4096):
                shown.append(part)

    watcher = threading.Thread(target=watch)
    watcher.start()
    env = {**os.environ, "TERM": "xterm", **(env or {})}
    try:
        run = subprocess.run(
            command, stdout=subprocess.PIPE, stderr=terminal, env=env, timeout=240, **options
        )
    finally:
        os.close(terminal)
        watcher.join()
        os.close(screen)
    return run, b"".join(shown)
