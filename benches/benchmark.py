"""The steps of one run, in order."""

from __future__ import annotations

import tempfile
from pathlib import Path

import families
import finite_words
import plot
import probes
import race
import report
from program import Program

PAGE = Path(__file__).resolve().parent.parent / "docs" / "performance.md"
BEGIN, END = "<!-- begin generated -->\n", "<!-- end generated -->\n"


def run(path: Path, folders: list[Path], limit: float, quick: bool, out: Path) -> None:
    before, _, rest = PAGE.read_text(encoding="utf-8").partition(BEGIN)
    _, found, after = rest.partition(END)
    if not found:
        raise RuntimeError(f"{PAGE} has lost the markers of its generated part")
    out.mkdir(parents=True, exist_ok=True)
    entrants = families.generated(quick) + [families.of_folder(f) for f in folders]

    with tempfile.TemporaryDirectory() as scratch:
        program = Program(path, Path(scratch))
        results = []
        for family in entrants:
            rows = race.run(program, family, limit)
            print(report.progress(rows), flush=True)
            results += rows
        figures = probes.run(program, quick)
        generated = report.page(results, figures, program.version(), limit)
        generated += finite_words.section(program, limit, quick)

    plot.cactus(results, limit, out / "performance.svg")
    page = before + BEGIN + generated + END + after
    (out / PAGE.name).write_text(page, encoding="utf-8")
    print(f"\nwrote {out / PAGE.name} and its plot\n")
    for name, value in report.headlines(results) + figures:
        print(f"{name}: {value}".replace("`", ""))
