"""Families on finite words, with MONA beside us where it is installed."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from pathlib import Path

from program import Failure, Program, Run
from race import NOT_TRIED
from report import outcome, table


@dataclass(frozen=True)
class Formula:
    text: str
    # The same in first-order logic, of the position p<depth>.
    at: Callable[[int], str]
    names: tuple[str, ...]


def atom(name: str) -> Formula:
    return Formula(name, lambda depth: f"p{depth} in {name.upper()}", (name,))


def negation(f: Formula) -> Formula:
    return Formula(f"!({f.text})", lambda depth: f"~({f.at(depth)})", f.names)


def both(f: Formula, g: Formula) -> Formula:
    return Formula(
        f"({f.text} & {g.text})",
        lambda depth: f"({f.at(depth)} & {g.at(depth)})",
        f.names + g.names,
    )


def implies(f: Formula, g: Formula) -> Formula:
    return negation(both(f, negation(g)))


def somewhere(operator: str, place: str, f: Formula) -> Formula:
    """`place` relates a position {to} at which `f` holds to the present one, {at}."""

    def at(depth: int) -> str:
        there = place.format(at=f"p{depth}", to=f"p{depth + 1}")
        return f"(ex1 p{depth + 1}: {there} & {f.at(depth + 1)})"

    return Formula(f"{operator}({f.text})", at, f.names)


def eventually(f: Formula) -> Formula:
    return somewhere("F", "{at} <= {to}", f)


def always(f: Formula) -> Formula:
    return negation(eventually(negation(f)))


def after(n: int, f: Formula) -> Formula:
    return somewhere(f"X[{n}!]", f"{{to}} = {{at}} + {n}", f)


def once(f: Formula) -> Formula:
    return somewhere("O", "{to} <= {at}", f)


def each(n: int, make: Callable[[int], Formula]) -> Formula:
    return reduce(both, map(make, range(n)))


def tour(n: int) -> Formula:
    """Visit n places in order."""
    places = [atom(f"a{i}") for i in reversed(range(n))]
    return eventually(reduce(lambda rest, a: both(a, eventually(rest)), places))


def errands(n: int) -> Formula:
    """Visit them in any order."""
    return each(n, lambda i: eventually(atom(f"a{i}")))


def replies(n: int) -> Formula:
    return each(n, lambda i: always(implies(atom(f"r{i}"), eventually(atom(f"g{i}")))))


def precedences(n: int) -> Formula:
    return each(n, lambda i: always(implies(atom(f"g{i}"), once(atom(f"r{i}")))))


def fixed_delay(n: int) -> Formula:
    return always(implies(atom("r"), after(n, atom("g"))))


FAMILIES: list[tuple[Callable[[int], Formula], Sequence[int]]] = [
    (tour, (5, 10, 15, 20, 25, 50, 100)),
    (errands, range(8, 21, 2)),
    (replies, range(6, 19, 2)),
    (precedences, range(6, 19, 2)),
    (fixed_delay, range(8, 21, 2)),
]


def for_mona(f: Formula) -> str:
    names = ", ".join(name.upper() for name in dict.fromkeys(f.names))
    return f"m2l-str;\nvar2 {names};\nex1 p0: p0 = 0 & {f.at(0)};\n"


def section(program: Program, limit: float, quick: bool) -> str:
    """For each family, the largest case that both tools finish, and our largest."""
    path = shutil.which("mona")
    mona = Program(Path(path), program.scratch) if path else None
    rows = []
    for make, sizes in FAMILIES:
        finished: list[tuple[int, Run, Run | Failure]] = []
        for n in sizes[:2] if quick else sizes:
            f = make(n)
            file = program.file("case", f.text.encode())
            ours = program.run(["--finite", "--format", "mona", *file], limit)
            if isinstance(ours, Failure):
                break
            theirs: Run | Failure = NOT_TRIED if mona else Failure("not installed")
            if mona and (not finished or isinstance(finished[-1][2], Run)):
                _, name = mona.file("case.mona", for_mona(f).encode())
                theirs = mona.run(["-q", "-u", "-xw", name], limit)
            if isinstance(theirs, Run) and not theirs.states:
                theirs = Failure("gives up")
            if isinstance(theirs, Run) and theirs.states != ours.states:
                raise RuntimeError(f"the tools disagree on {make.__name__}, n={n}")
            finished.append((n, ours, theirs))
        shared = [row for row in finished if isinstance(row[2], Run)]
        for n, ours, theirs in dict.fromkeys(shared[-1:] + finished[-1:]):
            rows.append((f"`{make.__name__}`, n={n}", outcome(ours), outcome(theirs)))
    lead = (
        "Each tool is one process that writes MONA's format. For each family, the "
        "largest case that both finish, and our largest:"
    )
    return (
        f"## Finite words\n\n{lead}\n\n{table(('case', 'ldl2dpa', 'MONA'), rows)}\n\n"
    )
