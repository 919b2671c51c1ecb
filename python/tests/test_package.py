import doctest
import re
import subprocess
import sys
from pathlib import Path

import ldl2dpa
import pytest

ROOT = Path(__file__).parents[2]
COMMAND = Path(sys.executable).with_name("ldl2dpa")


def run(*command, **keywords):
    return subprocess.run(
        command, capture_output=True, text=True, check=False, **keywords
    )


def test_the_command_is_installed():
    assert run(COMMAND, "a U b").stdout == ldl2dpa.compile("a U b").to_hoa()
    assert run(COMMAND, "--version").stdout == f"ldl2dpa {ldl2dpa.__version__}\n"
    assert run(COMMAND, "--implies", "G a", input="F a\n").returncode == 1
    assert run(sys.executable, "-m", "ldl2dpa", "a U").returncode == 2


def test_numpy_and_networkx_are_optional():
    hide = "import sys; sys.modules.update(numpy=None, networkx=None)"
    done = run(sys.executable, "-c", f"{hide}; import ldl2dpa; ldl2dpa.compile('a')")
    assert done.returncode == 0, done.stderr


def test_the_stubs_are_those_of_the_module(tmp_path):
    done = run(sys.executable, "-m", "mypy.stubtest", "ldl2dpa._native", cwd=tmp_path)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/monitors.md"])
def test_the_transcripts_in_the_manual_are_true(page):
    blocks = re.findall(
        r"```pycon\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL
    )
    test = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted and not failed


def test_q_learning_reaches_the_probability_of_value_iteration():
    lines = run(sys.executable, ROOT / "examples/q_learning.py").stdout.splitlines()
    assert lines[1:] == [
        "expressible in LTL: False",
        "value iteration: 0.8000",
        "learned policy:  0.8000",
    ]
