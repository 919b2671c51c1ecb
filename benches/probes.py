"""Single figures: start-up, growth, threads, reading, and the Python package."""

from __future__ import annotations

from random import Random
from statistics import median

import families
import library
import peer
from program import Failure, Program, Run
from units import megabytes, ratio, seconds

LIMIT = 60.0

# What was measured, and the result.
Figure = tuple[str, str]


def run(program: Program, quick: bool) -> list[Figure]:
    return [
        *batch(program, 200 if quick else 3000),
        start_up(program),
        *growth(program, *((11, 14) if quick else (17, 20))),
        *reading(program, 1 if quick else 10),
        *library.run(quick),
    ]


def medians(program: Program, commands: list[list[str]], rounds: int) -> list[Run]:
    """The commands take turns, so that a busy moment of the machine hits them alike."""

    def once(arguments: list[str]) -> Run:
        outcome = program.run(arguments, LIMIT)
        if isinstance(outcome, Failure):
            raise RuntimeError(f"ldl2dpa {' '.join(arguments)}: {outcome.reason}")  # noqa: TRY004
        return outcome

    table = [[once(arguments) for arguments in commands] for _ in range(rounds)]
    return [
        Run(
            median(run.seconds for run in runs),
            runs[0].states,
            max(run.peak_bytes for run in runs),
        )
        for runs in zip(*table, strict=True)
    ]


def cost(run: Run) -> str:
    return f"{seconds(run.seconds)}, {megabytes(run.peak_bytes)}"


def rises(small: Run, large: Run) -> str:
    return (
        f"{ratio(large.seconds / small.seconds)} the time, "
        f"{ratio(large.peak_bytes / small.peak_bytes)} the memory"
    )


def versus(ours: Run, spot: Run | Failure) -> str:
    if isinstance(spot, Failure):
        return spot.reason
    return f"{seconds(spot.seconds)}, {ratio(spot.seconds / ours.seconds)} our time"


def batch(program: Program, count: int) -> list[Figure]:
    random = Random(1)
    formulas = [
        families.random_ltl(random, random.randint(6, 14)) for _ in range(count)
    ]
    file = program.file("batch", "\n".join(formulas).encode())
    one, two = medians(program, [["-j1", *file], ["-j2", *file]], 21)
    spot, _ = peer.timed(lambda: "\n".join(map(peer.translate, formulas)), LIMIT)
    states = f", {spot.states:,} states" if isinstance(spot, Run) else ""
    return [
        (
            f"a batch of {count:,} random LTL formulas, `-j1`",
            f"{cost(one)}, {one.states:,} states",
        ),
        ("Spot on that batch", versus(one, spot) + states),
        (
            "`-j2` against `-j1` on that batch",
            f"{seconds(two.seconds)}, {ratio(one.seconds / two.seconds)} as fast",
        ),
    ]


def start_up(program: Program) -> Figure:
    [run] = medians(program, [["G F a"]], 101)
    return "`ldl2dpa 'G F a'` as a whole process", cost(run)


def growth(program: Program, small: int, large: int) -> list[Figure]:
    formulas = [families.delay(n)[0] for n in (small, large)]
    runs = medians(program, [["-j1", formula] for formula in formulas], 3)
    figures = [
        (
            f"`{formula}`",
            (
                f"{run.states:,} states, {cost(run)}, "
                f"{run.states / run.seconds:,.0f} states/s, "
                f"{run.peak_bytes / run.states:,.0f} bytes/state"
            ),
        )
        for formula, run in zip(formulas, runs, strict=True)
    ]
    return [*figures, (f"n={large} against n={small}", rises(*runs))]


def unreachable_states(size: int) -> bytes:
    """HOA of about this many bytes, with nothing left to do once it is read."""
    random, labels = Random(size), ("0&1", "0&!1&2", "!0&3 | 0&!1&!2", "!0&!3")
    lines = ["--BODY--\nState: 0\n[t] 0 {0}"]
    state = 0
    while size > 0:
        state += 1
        edges = (f"\n[{label}] {int(random.random() * state)}" for label in labels)
        lines.append(f"State: {state}{''.join(edges)} {{0}}")
        size -= len(lines[-1]) + 1
    header = f'HOA: v1\nStates: {state + 1}\nStart: 0\nAP: 4 "a" "b" "c" "d"'
    return "\n".join([header, "Acceptance: 1 Inf(0)", *lines, "--END--\n"]).encode()


def reading(program: Program, small: int) -> list[Figure]:
    sizes = (small, 10 * small)
    texts = [unreachable_states(size * 10**6) for size in sizes]
    files = [program.file(f"{i}.hoa", text) for i, text in enumerate(texts)]
    runs = medians(program, [["-j1", *file] for file in files], 3)
    spot = peer.read(texts[0].decode(), LIMIT)
    figures = [
        (f"reading {size} MB of HOA", f"{cost(run)}, {size / run.seconds:.0f} MB/s")
        for size, run in zip(sizes, runs, strict=True)
    ]
    return [
        *figures,
        (f"{sizes[1]} MB against {small} MB", rises(*runs)),
        (f"Spot reading {small} MB", versus(runs[0], spot)),
    ]
