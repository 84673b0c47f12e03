"""Prints each measurement beside its baseline, as a Markdown table. Arguments pick sections."""

import importlib
import sys

SECTIONS = ("encoding", "ranking", "decoding", "files", "startup", "vectors", "weights", "reach")

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(SECTIONS):
        sys.exit(f"unknown section {unknown.pop()}; the sections are {', '.join(SECTIONS)}")
    print("| Work | polargrass | Baseline | Ratio | Target |\n|---|---|---|---|---|")
    for section in sys.argv[1:] or SECTIONS:
        for row in importlib.import_module(section).rows():
            print(f"| {' | '.join(row)} |", flush=True)
