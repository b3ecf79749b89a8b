"""What the benchmark asks of a peer, and the conversation in which it asks."""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, Protocol

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float32]
# The NMSE of a peer's prediction against lpsda's, from the same weights, that rounding can explain.
ROUNDING_NMSE = 1e-9


@dataclass(frozen=True)
class Variant:
    """One way to write the same network."""

    # "library" is the framework's FFT or convolution; "products" writes either as real matrix products.
    method: Literal["library", "products"]
    # [batch, channel, …space], [batch, …space, channel] or […space, batch, channel].
    layout: Literal["channels first", "channels last", "space first"]
    compiled: bool


@dataclass(frozen=True)
class Job:
    """A network, its recipe and a batch, all as lpsda has them. Fields are […space, batch, channel]."""

    model: Literal["fno", "resnet"]
    recipe: dict[str, Any]
    threads: int
    weights: dict[str, Values]
    inputs: Values
    targets: Values
    # lpsda's, from these weights and inputs.
    prediction: Values


class Training(Protocol):
    def run(self, steps: int, targets: Values | None = None) -> float:
        """Takes steps, on new targets if there are any, waits for them to end, and returns the last loss."""


def read_job(line: str) -> Job:
    """The line is JSON. It names a file that holds the tensors as float32, one after the other."""
    header = json.loads(line)
    with open(header["file"], "rb") as file:
        tensors = {
            name: np.fromfile(file, np.float32, int(np.prod(shape))).reshape(shape)
            for name, shape in header["shapes"].items()
        }
    frames, conditions, targets, prediction = (
        tensors.pop(name) for name in ("frames", "conditions", "targets", "prediction")
    )
    conditions = np.broadcast_to(conditions, (*frames.shape[:-1], conditions.shape[-1]))
    inputs = np.concatenate([frames, conditions], -1)
    return Job(header["model"], header["recipe"], header["threads"], tensors, inputs, targets, prediction)


def start_checked(start: Callable[[Job, Variant], Training], job: Job, variant: Variant) -> Training:
    """A variant that is warmed up, and whose first prediction was lpsda's."""
    training = start(job, variant)
    loss = training.run(1, job.prediction)
    nmse = loss**2 if job.recipe["loss"] == "root-nmse" else loss
    if not nmse < ROUNDING_NMSE:
        sys.exit(f"{variant} is not lpsda's network: the NMSE between their predictions is {nmse:.1e}.")
    training.run(1, job.targets)
    return training


def serve(start: Callable[[Job, Variant], Training], blas: str) -> None:
    """Answers a job with the BLAS library, and then each {"variant": …, "steps": …} with its seconds."""
    job = read_job(sys.stdin.readline())
    print(blas, flush=True)
    trainings: dict[Variant, Training] = {}
    for line in sys.stdin:
        request = json.loads(line)
        variant = Variant(**request["variant"])
        if variant not in trainings:
            trainings[variant] = start_checked(start, job, variant)
        began = time.perf_counter()
        loss = trainings[variant].run(request["steps"])
        seconds = time.perf_counter() - began
        if not np.isfinite(loss):
            sys.exit(f"{variant} has diverged, so its time would mean nothing.")
        print(seconds, flush=True)
