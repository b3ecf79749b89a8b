import json
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[2]


class Case:
    """A plan, four runs of its data, and windows that the TypeScript library made of them."""

    def __init__(self, folder, name):
        self.path = folder / f"{name}.plan.json"
        self.plan = json.loads(self.path.read_text())
        content = json.loads((folder / f"{name}.json").read_text())
        self.rounds = content["rounds"]
        self.fields = self.stack(content["runs"])

    def stack(self, runs):
        """Arrays by name: [n, t, *space], [n, *space] or [n]."""
        space = [axis["points"] for axis in self.plan["axes"]]
        shapes = {"evolving": space if self.plan["dt"] is None else [-1, *space], "static": space, "parameter": []}
        return {
            name: np.array([run[name] for run in runs]).reshape(len(runs), *shapes[kind])
            for name, kind in ((channel["name"], channel["kind"]) for channel in self.plan["channels"])
        }

    @property
    def batch(self):
        """[n, t, c, *space], for a case without given fields."""
        return np.stack(list(self.fields.values()), axis=2)


@pytest.fixture(scope="session")
def cases(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    subprocess.run(
        ["deno", "run", "-A", "--no-check", ROOT / "test/plans/cases.ts", folder],
        check=True,
    )
    return lambda name: Case(folder, name)


@pytest.fixture(params=["numpy", "torch", "jax"])
def convert(request):
    """Makes an array of each library from a NumPy one."""
    if request.param == "torch":
        import torch

        return torch.from_numpy
    if request.param == "jax":
        import jax.numpy as jnp

        return jnp.asarray
    return np.asarray
