"""Q-learning on a grid world, for a task that LTL cannot express.

A robot must get home and stay there. A searchlight is on at every second step, and the
robot must not stand in its beam then. It may slip, and so be caught: the short way
crosses the beam twice, and the long way once.

The agent learns in the product of the world with a limit-deterministic automaton, whose
edges it picks along with its moves. Rewards are those of Hahn et al. (TACAS 2019).
Run it with `python examples/q_learning.py`.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cache
from random import Random
from typing import NamedTuple

import ldl2dpa

TASK = "[(true;true)*]!beam & F G home"
GRID = [
    "S*.*H",
    ".###.",
    "..*..",
]
LETTERS = {"*": {"beam"}, "H": {"home"}}
MOVES = [(0, 0), (-1, 0), (1, 0), (0, -1), (0, 1)]
SLIP = 0.2

# An accepting edge pays 1 - ZETA and discounts by ZETA, so staying accepted is worth 1.
ZETA, GAMMA = 0.9, 0.99

Cell = tuple[int, int]
State = tuple[Cell, int]

AUTOMATON = ldl2dpa.compile(TASK, to="ldba")
START: State = ((0, 0), AUTOMATON.initial)


class Action(NamedTuple):
    move: Cell
    target: int
    is_accepting: bool


@cache
def actions(state: State) -> list[Action]:
    """A move, and an edge for the letter of this cell. With no edge the task is lost."""
    (row, column), q = state
    edges = AUTOMATON.step(q, LETTERS.get(GRID[row][column], set()))
    return [Action(move, e.target, bool(e.marks)) for e in edges for move in MOVES]


@cache
def outcomes(state: State, action: Action) -> list[tuple[float, State]]:
    """The model of the world, which the agent only gets samples of."""
    cell = state[0]
    row, column = cell[0] + action.move[0], cell[1] + action.move[1]
    is_inside = 0 <= row < len(GRID) and 0 <= column < len(GRID[0])
    ahead = (row, column) if is_inside and GRID[row][column] != "#" else cell
    return [(1 - SLIP, (ahead, action.target)), (SLIP, (cell, action.target))]


def learn(random: Random, episodes: int = 8000) -> Callable[[State], list[Action]]:
    """Returns the greedy policy."""
    # Optimism makes the agent try everything.
    value: dict[tuple[State, Action], float] = defaultdict(lambda: 1.0)
    visits: Counter[tuple[State, Action]] = Counter()

    def best(state: State) -> list[Action]:
        return sorted(actions(state), key=lambda action: -value[state, action])[:1]

    for _ in range(episodes):
        state = START
        for _ in range(60):
            if not actions(state):
                break
            action = random.choice((actions if random.random() < 0.2 else best)(state))
            weights, states = zip(*outcomes(state, action), strict=True)
            [after] = random.choices(states, weights)
            future = sum(value[after, chosen] for chosen in best(after))
            gain = 1 - ZETA + ZETA * future if action.is_accepting else GAMMA * future
            visits[state, action] += 1
            rate = 20 / (19 + visits[state, action])
            value[state, action] += rate * (gain - value[state, action])
            state = after
    return best


def probability(allowed: Callable[[State], list[Action]]) -> float:
    """The greatest probability of the task with these actions, by value iteration."""
    states = [START]
    for state in states:
        reached = {after for a in allowed(state) for _, after in outcomes(state, a)}
        states += sorted(reached - set(states))

    # The states from which accepting edges can almost surely be taken again and again.
    def advances(state: State, action: Action) -> bool:
        afters = {after for _, after in outcomes(state, action)}
        return afters <= sure and (action.is_accepting or bool(afters & near))

    sure = set(states)
    while True:
        near: set[State] = set()
        for _ in states:
            near |= {s for s in sure if any(advances(s, a) for a in allowed(s))}
        if near == sure:
            break
        sure = near

    value, change = {state: float(state in sure) for state in states}, 1.0
    while change > 1e-12:
        before = sum(value.values())
        for state in states:
            for action in allowed(state):
                mean = sum(p * value[after] for p, after in outcomes(state, action))
                value[state] = max(value[state], mean)
        change = sum(value.values()) - before
    return value[START]


if __name__ == "__main__":
    print(f"task: {TASK}")
    print(f"expressible in LTL: {ldl2dpa.explain(TASK).in_ltl}")
    print(f"value iteration: {probability(actions):.4f}")
    print(f"learned policy:  {probability(learn(Random(1))):.4f}")
