"""Trains a plain PyTorch model by the JSON on standard input, and prints its errors as JSON."""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import lpsda
import numpy as np
import torch
from models import Fno, UNet
from torch import Tensor, nn

LEARNING_RATE = 5e-3
ROLLOUT_FRAMES = 10
VALIDATIONS = 4

# From whole runs [n, t, c, *space] to the windows that a step trains on.
Draw = Callable[[Tensor], Tensor]


def cut_windows(runs: Tensor) -> Tensor:
    frames = min(2, runs.shape[1])
    starts = torch.randint(runs.shape[1] - frames + 1, (len(runs), 1))
    return runs[torch.arange(len(runs))[:, None], starts + torch.arange(frames)]


def move_by_hand(window: Tensor, vector: list[int], flips: bool, swaps: bool, rolls: bool) -> Tensor:
    """One window [t, c, *space], moved as The Well's loader moves it: a flip negates a vector's own component."""
    window = window.clone()
    axes = list(range(2, window.ndim))
    for place, axis in enumerate(axes):
        if flips and torch.rand(()) < 0.5:
            window = window.flip(axis)
            window[:, vector[place : place + 1]] *= -1
    if swaps and len(axes) == 2 and torch.rand(()) < 0.5:
        window = window.transpose(2, 3).clone()
        window[:, vector] = window[:, vector[::-1]]
    return window.roll([int(torch.randint(window.shape[axis], ())) for axis in axes], axes) if rolls else window


def choose_draw(job: dict[str, Any]) -> Draw:
    if job["plan"]:
        augment = lpsda.Augmenter(job["plan"], seed=job["seed"])
        return lambda runs: augment(runs, min(2, runs.shape[1]), axes="ntcxy"[: runs.ndim])
    if job["hand"]:
        kinds = {kind: kind in job["hand"] for kind in ("flips", "swaps", "rolls")}
        return lambda runs: torch.stack([move_by_hand(one, job["vector"], **kinds) for one in cut_windows(runs)])
    return cut_windows


class Solver(nn.Module):
    """Predicts the next frame as a change of the last, or a steady solution from the given fields."""

    def __init__(self, job: dict[str, Any], runs: Tensor) -> None:
        super().__init__()
        shape, self.solved, self.steady = tuple(runs.shape[3:]), job["solved"], runs.shape[1] == 1
        pooled = (0, 1, *range(3, runs.ndim))
        self.mean, self.spread = runs.mean(pooled, keepdim=True)[0], runs.std(pooled, keepdim=True)[0]
        self.change = 1.0 if self.steady else runs.diff(dim=1)[:, :, : self.solved].std(pooled, keepdim=True)[0]
        inputs = runs.shape[2] - self.solved * self.steady
        width, modes = (32, 16) if len(shape) == 1 else (16, min(8, shape[0] // 2))
        is_fno = job["model"] == "fno"
        self.network = (
            Fno(shape, inputs, self.solved, width, modes)
            if is_fno
            else UNet(len(shape), inputs, self.solved, 16, not self.steady)
        )

    def forward(self, frame: Tensor) -> Tensor:
        inputs, solved = (frame - self.mean) / self.spread, slice(self.solved)
        if self.steady:
            fields = self.network(inputs[:, self.solved :]) * self.spread[:, solved] + self.mean[:, solved]
        else:
            fields = frame[:, solved] + self.network(inputs) * self.change
        return torch.cat([fields, frame[:, self.solved :]], dim=1)

    def relative_error(self, predicted: Tensor, truth: Tensor) -> Tensor:
        """The relative L2 error of [n, t, c, *space] for each run and solved field, averaged."""
        gap, size = (
            (values[:, :, : self.solved].transpose(1, 2).flatten(2)) for values in (predicted - truth, truth)
        )
        error: Tensor = (gap.norm(dim=2) / size.norm(dim=2)).mean()
        return error

    @torch.no_grad()
    def score(self, runs: Tensor) -> float:
        """Over a rollout to the end of each run."""
        truth = runs[:, -ROLLOUT_FRAMES:]
        frames = [runs[:, 0 if self.steady else -ROLLOUT_FRAMES - 1]]
        for _ in range(truth.shape[1]):
            frames.append(self(frames[-1]))
        return float(self.relative_error(torch.stack(frames[1:], dim=1), truth).nan_to_num(1e9))


def train(job: dict[str, Any]) -> dict[str, float]:
    torch.manual_seed(job["seed"])
    sets = {
        name: torch.from_numpy(np.fromfile(Path(job["folder"], name), np.float32).reshape(-1, *job["shape"]))
        for name in ("train", "valid", "test")
    }
    runs = sets["train"][job["runs"]]
    solver, draw, steps = Solver(job, runs), choose_draw(job), job["steps"]
    optimizer = torch.optim.AdamW(solver.parameters(), LEARNING_RATE, weight_decay=1e-4, foreach=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, LEARNING_RATE, total_steps=steps, pct_start=0.1)
    result = {"valid": np.inf, "test": np.inf}
    for step in range(1, steps + 1):
        batch = runs[torch.randint(len(runs), (16 if runs.ndim == 4 else 8,))]
        windows = draw(batch)
        optimizer.zero_grad()
        solver.relative_error(solver(windows[:, 0])[:, None], windows[:, -1:]).backward()  # type: ignore[no-untyped-call]
        optimizer.step()
        schedule.step()
        if step % (steps // VALIDATIONS) == 0 and (valid := solver.score(sets["valid"])) < result["valid"]:
            result = {"valid": valid, "test": solver.score(sets["test"])}
    return result


if __name__ == "__main__":
    torch.set_num_threads(1)
    print(json.dumps(train(json.load(sys.stdin))))
