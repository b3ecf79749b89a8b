"""Draws follow from the seed, and differ between workers, epochs and ranks. PyTorch's own seed is never set."""

import json
import os
import subprocess
import sys

from conftest import ROOT

LOOPBACK = "lo0" if sys.platform == "darwin" else "lo"


def run_together(*argument_lists):
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "python/src"), "GLOO_SOCKET_IFNAME": LOOPBACK}
    command = [sys.executable, ROOT / "python/tests/draws.py"]
    processes = [
        subprocess.Popen([*command, *own], env=environment, stdout=subprocess.PIPE) for own in argument_lists
    ]
    return [json.loads(process.communicate(timeout=300)[0].splitlines()[-1]) for process in processes]


def test_workers_and_epochs_differ_and_a_run_repeats(cases):
    first, second = run_together([cases("ks").path], [cases("ks").path])
    assert len(set(first)) == 32
    assert first == second


def test_ranks_differ(cases, tmp_path):
    first, second = run_together(*([cases("ks").path, tmp_path / "group", rank] for rank in "01"))
    assert len(set(first + second)) == 48
