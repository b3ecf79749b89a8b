"""Runs the commands and the Python of docs/plans.md."""

import re
import shlex
import subprocess

from conftest import ROOT


def test_from_a_file_to_a_pytorch_loop(tmp_path, monkeypatch):
    page = (ROOT / "docs/plans.md").read_text()
    commands, program = (re.findall(rf"```{language}\n(.*?)```", page, re.S) for language in ("sh", "python"))
    assert commands and program
    monkeypatch.chdir(tmp_path)
    for line in "".join(commands).splitlines():
        words = shlex.split(line.removeprefix("deno task lpsda "))
        subprocess.run(["deno", "run", "-A", ROOT / "lib/cli/main.ts", *words], check=True)
    exec("".join(program), {})
