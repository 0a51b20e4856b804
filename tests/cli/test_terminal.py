"""The installed command, as a whole process."""

import json
import os
import subprocess
import sys

import pytest

import danmen
from tests.support import CASES, TYPE_1


def process(*arguments, **environment):
    clean = {name: value for name, value in os.environ.items() if not name.startswith(("LC_", "LANG"))}
    return subprocess.run(
        [sys.executable, "-m", "danmen", *map(str, arguments)],
        capture_output=True,
        env=clean | environment,
        check=False,
    )


@pytest.mark.parametrize("case", [TYPE_1, CASES / "buttress/frame.toml"], ids=lambda path: path.stem)
def test_a_japanese_console_gets_plain_cp932(case):
    done = process("design", case, "--set", "title=髙﨑 😀", LANG="ja_JP.UTF-8", PYTHONIOENCODING="cp932")
    text = done.stdout.decode("cp932")
    assert (done.returncode, done.stderr) == (0, b"")
    assert text.startswith("髙﨑 ?")
    assert "照査" in text
    assert (text.count("?"), text.count("\x1b")) == (1, 0)


def test_json_survives_any_code_page():
    done = process("design", TYPE_1, "--set", "title=髙﨑 😀", "--json", PYTHONIOENCODING="cp932")
    assert json.loads(done.stdout)["title"] == "髙﨑 😀"


def test_a_pipe_that_closes_early_gives_no_traceback():
    command = [
        sys.executable,
        "-m",
        "danmen",
        "sweep",
        TYPE_1,
        "--vary",
        "section.height=3:14:0.001",
        "--json",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as running:
        running.stdout.read(10)
        running.stdout.close()
        assert running.stderr.read() == b""


def test_version_help_and_completion(run):
    assert run("--version").stdout == f"danmen {danmen.__version__}\n"
    for command in ("new", "check", "design", "sweep", "batch", "compare", "report", "schema"):
        assert f"Examples:\n    danmen {command}" in run(command, "--help").stdout.replace("例:", "Examples:")
    done = process(_DANMEN_COMPLETE="complete_bash", COMP_WORDS="danmen new bu", COMP_CWORD="2")
    assert done.stdout.split() == [b"buttress"]
