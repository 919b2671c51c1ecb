"""The Python package beside Spot's binding: one compilation, and a step of a monitor."""

from __future__ import annotations

import resource
import time
from collections.abc import Callable
from random import Random
from statistics import median

import ldl2dpa
import peer
import spot
from spot import buddy
from units import megabytes, microseconds, ratio

SMALL, LARGE = "G(r -> X[3] g)", "G(r -> X[40] g)"


def run(quick: bool) -> list[tuple[str, str]]:
    calls, steps = (100, 10**4) if quick else (2000, 10**6)
    compiling = each(
        calls,
        lambda: [ldl2dpa.compile("G F a") for _ in range(calls)],
        lambda: [spot.translate("G F a", *peer.OPTIONS) for _ in range(calls)],
    )
    # Every request is granted, so the verdict stays open and every step does its work.
    random = Random(1)
    trace = random.choices([{"g"}, {"r", "g"}], k=steps)
    stepping = each(steps, ours(SMALL, trace), spots(SMALL, trace))
    watch = ours(LARGE, trace)
    before = resident()
    [large] = each(steps, watch, rounds=10)
    growth = megabytes(max(0, resident() - before))
    return [
        ("compiling `G F a` from Python", beside(*compiling)),
        (f"a step of the monitor of `{SMALL}`, from Python", beside(*stepping)),
        (
            f"the same for `{LARGE}`",
            f"{microseconds(large)}; memory grows by {growth} in {10 * steps:,} letters",
        ),
    ]


def each(count: int, *jobs: Callable[[], object], rounds: int = 5) -> list[float]:
    """For each job, the time for one of the `count` things that it does."""

    def once(job: Callable[[], object]) -> float:
        start = time.perf_counter()
        job()
        return (time.perf_counter() - start) / count

    table = [[once(job) for job in jobs] for _ in range(rounds)]
    return [median(times) for times in zip(*table, strict=True)]


def beside(own: float, theirs: float) -> str:
    return f"{microseconds(own)}; Spot {microseconds(theirs)}, {ratio(theirs / own)} our time"


def resident() -> int:
    with open("/proc/self/statm") as statm:
        return int(statm.read().split()[1]) * resource.getpagesize()


def ours(formula: str, trace: list[set[str]]) -> Callable[[], None]:
    monitor = ldl2dpa.monitor(formula)

    def watch() -> None:
        for letter in trace:
            monitor.step(letter)
        if monitor.verdict is not ldl2dpa.Verdict.OPEN:
            raise RuntimeError(f"the monitor of {formula} has a wrong verdict")

    return watch


def spots(formula: str, trace: list[set[str]]) -> Callable[[], None]:
    """Spot has no call for a step. Its letters are made into BDDs off the clock."""
    monitor = spot.translate(formula, "monitor", "deterministic")
    r, g = (buddy.bdd_ithvar(monitor.register_ap(name)) for name in "rg")
    both, grant = r & g, g - r
    cubes = [both if "r" in letter else grant for letter in trace]

    def watch() -> None:
        state = monitor.get_init_state_number()
        for cube in cubes:
            for edge in monitor.out(state):
                if buddy.bdd_implies(cube, edge.cond):
                    state = edge.dst
                    break
            else:
                raise RuntimeError(f"Spot's monitor of {formula} has a wrong verdict")

    return watch
