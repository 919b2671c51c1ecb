"""Runs ldl2dpa as a process, and takes its time and its peak memory."""

from __future__ import annotations

import ctypes
import os
import re
import signal
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path

# A process inherits the peak memory of the one that forked it, which for Python is far
# above ours. So a shell forks it and exits, and we adopt it. It starts at end of input.
LAUNCHER = 'exec 3<&0; (read -r _ <&3; exec "$@" >"$0" 2>"$0.err" 3<&-) & echo $!'
PR_SET_CHILD_SUBREAPER = 36

# In a race, a short case is done over and over for about this many seconds.
BRIEF = 0.1


@dataclass(frozen=True)
class Run:
    seconds: float
    states: int
    peak_bytes: int = 0


@dataclass(frozen=True)
class Failure:
    reason: str


TIMEOUT = Failure("timeout")


def repeats(seconds: float) -> int:
    return min(100, int(BRIEF / seconds))


def count_states(hoa: bytes) -> int:
    """In HOA, or in MONA's format."""
    return sum(map(int, re.findall(rb"\n[Ss]tates: (\d+)", hoa)))


class Program:
    def __init__(self, path: Path, scratch: Path) -> None:
        self.path, self.scratch, self.output = path, scratch, scratch / "output"
        if ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) != 0:
            raise RuntimeError("this system does not let a process adopt another")

    def version(self) -> str:
        return subprocess.check_output([self.path, "--version"], text=True).strip()

    def file(self, name: str, text: bytes) -> list[str]:
        """The arguments with which the program reads this text."""
        (self.scratch / name).write_bytes(text)
        return ["-F", str(self.scratch / name)]

    def run(self, arguments: list[str], limit: float) -> Run | Failure:
        # Emptying a large file takes time, which the next run should not pay.
        self.output.unlink(missing_ok=True)
        command = ["sh", "-c", LAUNCHER, str(self.output), str(self.path), *arguments]
        pipe = subprocess.PIPE
        with subprocess.Popen(command, stdin=pipe, stdout=pipe) as shell:
            assert shell.stdin and shell.stdout
            pid = int(shell.stdout.readline())
            shell.wait()
            timer = threading.Timer(limit, os.kill, (pid, signal.SIGKILL))
            timer.start()
            try:
                start = time.perf_counter()
                shell.stdin.close()
                # It is reaped only below, so the timer cannot hit a reused id.
                os.waitid(os.P_PID, pid, os.WEXITED | os.WNOWAIT)
                seconds = time.perf_counter() - start
            finally:
                timer.cancel()
                timer.join()
                os.kill(pid, signal.SIGKILL)
        _, status, usage = os.wait4(pid, 0)
        code = os.waitstatus_to_exitcode(status)
        if code == -signal.SIGKILL or seconds > limit:
            return TIMEOUT
        if code not in (0, 1):
            return Failure(f"status {code}")
        states = count_states(self.output.read_bytes())
        return Run(seconds, states, usage.ru_maxrss * 1024)
