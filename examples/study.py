"""Which line code over GF(4) bears the most noise, and what does it pay in rate?

    python examples/study.py OUT [--words N] [--small]

It writes a LaTeX table, the simulation's CSV and two figures into the directory OUT. Run it again
with more words, or after an interruption, and it goes on from the CSV.
"""

import argparse
from pathlib import Path

from polargrass import studies

SMALL = ["hermitian:4:2", "symplectic:4:4"]
FULL = ["hermitian:5-6:2", "symplectic:6:4", "parabolic:7:4", "hyperbolic:6:4", "elliptic:6:4"]


def study(codes: list[str], words: int, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    summaries = studies.compare(codes)
    rows = [summary.row() for summary in summaries]
    print(studies.format_table(rows))
    (folder / "codes.tex").write_text(studies.format_table(rows, "latex"))
    studies.plot_comparison(summaries, folder / "codes.png", force=True)

    noise = [percent / 100 for percent in range(10, 75, 4)]
    results = folder / "results.csv"
    tallies = studies.simulate(codes, noise, max_words=words, max_errors=20, path=results)
    studies.plot_error_rates(tallies, folder / "errors.png", force=True)
    for summary in summaries:
        borne = [t.noise for t in tallies if t.label == summary.label and t.word_error_rate <= 0.02]
        print(f"{summary.label}: rate {summary.rate:.4f}, bears {max(borne, default=0):.0%} errors")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Compare the line codes over GF(4).")
    parser.add_argument("out", type=Path)
    parser.add_argument("--words", type=int, default=100, help="for each level of noise")
    parser.add_argument("--small", action="store_true", help="only the two shortest codes")
    arguments = parser.parse_args()
    study(SMALL if arguments.small else FULL, arguments.words, arguments.out)
