"""The training step in PyTorch, eager or under torch.compile, with its fused AdamW."""

import ctypes
import os
import re
import sys
from pathlib import Path

import torch
from job import Job, Values, Variant, serve
from network import Framework, Network
from optimizer import Optimizer
from torch import Tensor
from torch.nn import functional


def pointwise(x: Tensor, weight: Tensor, bias: Tensor, layout: str) -> Tensor:
    """A convolution goes to oneDNN and a product to the BLAS library. Which is faster depends on the processor."""
    if layout == "space first":
        return functional.linear(x, weight.T, bias)
    kernel = weight.T[:, :, None]
    if layout == "channels first":
        return convolve(x.flatten(2), kernel, bias, layout).reshape(len(x), -1, *x.shape[2:])
    return convolve(x.flatten(1, -2), kernel, bias, layout).reshape(*x.shape[:-1], -1)


def convolve(x: Tensor, kernel: Tensor, bias: Tensor, layout: str) -> Tensor:
    if layout == "channels first":
        return functional.conv1d(x, kernel, bias)
    # Only conv2d keeps the channels last in memory.
    return (
        functional.conv2d(x[:, None].permute(0, 3, 1, 2), kernel[:, :, None], bias).permute(0, 2, 3, 1).squeeze(1)
    )


def expose_sleef() -> None:
    """conda-forge keeps this library apart. Unless it is loaded, torch.compile silently writes scalar code."""
    library = Path(sys.prefix, "lib", "libsleef.so")
    if library.exists():
        ctypes.CDLL(str(library), ctypes.RTLD_GLOBAL)
        # For the process in which torch.compile tests the vector instructions.
        os.environ["LD_PRELOAD"] = f"{library} {os.environ.get('LD_PRELOAD', '')}"


class TorchTraining:
    def __init__(self, job: Job, variant: Variant) -> None:
        torch.set_num_threads(job.threads)
        self.network = Network(Framework(torch, functional.gelu, functional.elu, pointwise, convolve), job, variant)
        self.weights = {}
        for name, values in job.weights.items():
            # PyTorch's own convolution takes [out, in, tap].
            is_transposed = name.endswith(".kernel") and variant.method == "library"
            self.weights[name] = torch.asarray((values.T if is_transposed else values).copy()).requires_grad_()
        self.inputs = self.network.arrange(job.inputs)
        self.steps_taken = 0
        self.optimizer = Optimizer(torch, job)
        self.state = self.optimizer.initial_state() if self.optimizer.is_soap else {}
        rate, decay = job.recipe["learningRate"], job.recipe["weightDecay"]
        self.adamw = torch.optim.AdamW(self.weights.values(), rate, weight_decay=decay, fused=True)
        self.loss = torch.compile(self.network.loss, dynamic=False, disable=not variant.compiled)
        self.update = torch.compile(self.optimizer.update, dynamic=False, disable=not variant.compiled)

    def run(self, steps: int, targets: Values | None = None) -> float:
        if targets is not None:
            self.targets = self.network.arrange(targets)
        for _ in range(steps):
            self.steps_taken += 1
            loss = self.loss(self.weights, self.inputs, self.targets)
            loss.backward()
            if self.optimizer.is_soap:
                self.take_soap_step()
            else:
                self.adamw.step()
                self.adamw.zero_grad()
        return float(loss.item())

    def take_soap_step(self) -> None:
        gradients = {name: weight.grad for name, weight in self.weights.items()}
        scalars = torch.asarray(self.optimizer.scalars(self.steps_taken))
        with torch.no_grad():
            weights, self.state = self.update(self.weights, self.state, gradients, scalars)
            if self.optimizer.refreshes_after(self.steps_taken):
                # QR returns its matrix by columns, and a new layout would be compiled again.
                self.state = {key: value.contiguous() for key, value in self.optimizer.refresh(self.state).items()}
        self.weights = {name: weight.requires_grad_() for name, weight in weights.items()}


if __name__ == "__main__":
    expose_sleef()
    torch.set_flush_denormal(True)
    blas = re.search(r"BLAS_INFO=(\w+)", torch.__config__.show())
    serve(TorchTraining, blas[1] if blas else "unknown")
