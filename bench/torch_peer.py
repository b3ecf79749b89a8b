"""A PyTorch FNO and ResNet, written the usual way. Times training steps on request.

Reads one JSON description, answers with its parameter count, then answers each line "N" with the seconds for N steps.
"""
import ctypes
import json
import sys
import time

import torch
from torch import nn
from torch.nn import functional

job = json.loads(sys.stdin.readline())
torch.set_num_threads(job["threads"])
torch.manual_seed(0)
width, shape = job["width"], job["shape"]


class FourierLayer(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.weight = nn.Parameter(torch.randn(width, width, job["modes"], dtype=torch.cfloat) / width)
        self.pointwise = nn.Conv1d(width, width, 1)

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        low = torch.fft.rfft(x)[..., : job["modes"]]
        spectral = torch.fft.irfft(torch.einsum("bik,iok->bok", low, self.weight), n=x.shape[-1])
        return functional.gelu(spectral + self.pointwise(x))


class PlaneFourierLayer(nn.Module):
    """Keeps the modes under `modes` in size. The usual layer also has the row -modes, which lpsda's lacks."""

    def __init__(self) -> None:
        super().__init__()
        modes = job["modes"]
        self.upper = nn.Parameter(torch.randn(width, width, modes, modes, dtype=torch.cfloat) / width)
        self.lower = nn.Parameter(torch.randn(width, width, modes - 1, modes, dtype=torch.cfloat) / width)
        self.pointwise = nn.Conv2d(width, width, 1)

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        modes = job["modes"]
        low = torch.fft.rfft2(x)[..., :modes]
        mixed = torch.zeros_like(low)
        mixed[:, :, :modes] = torch.einsum("bixy,ioxy->boxy", low[:, :, :modes], self.upper)
        mixed[:, :, 1 - modes :] = torch.einsum("bixy,ioxy->boxy", low[:, :, 1 - modes :], self.lower)
        return functional.gelu(torch.fft.irfft2(mixed, s=x.shape[-2:]) + self.pointwise(x))


class ResidualLayer(nn.Module):
    def __init__(self, taps: int) -> None:
        super().__init__()
        self.convolution = nn.Conv1d(width, width, taps, padding=taps // 2, padding_mode="circular")

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        return functional.elu(x + self.convolution(x))


if job["model"] == "fno":
    layer = FourierLayer if len(shape) == 1 else PlaneFourierLayer
    layers, activation = [layer() for _ in range(job["layers"])], nn.GELU()
else:
    layers, activation = [ResidualLayer(taps) for taps in job["kernels"]], nn.ELU()
# Beside the frames, a model reads the time step and the length of each axis.
channels = job["history"] + 1 + len(shape)
lift, body = nn.Linear(channels, width), nn.Sequential(*layers)
head = nn.Sequential(nn.Linear(width, job["hidden"]), activation, nn.Linear(job["hidden"], job["bundle"]))
parameters = list(nn.ModuleList([lift, body, head]).parameters())
optimizer = torch.optim.AdamW(parameters, lr=1e-4, weight_decay=1e-8)
inputs = torch.randn(job["batchSize"], *shape, channels)
target = torch.randn(job["batchSize"], *shape, job["bundle"])
space = tuple(range(1, 1 + len(shape)))


def step() -> float:
    optimizer.zero_grad(set_to_none=True)
    prediction = head(body(lift(inputs).movedim(-1, 1)).movedim(1, -1))
    loss = ((prediction - target).square().sum(space) / target.square().sum(space)).mean()
    loss.backward()
    optimizer.step()
    return loss.item()


def blas_name() -> str:
    """The library behind matrix products, with the kernels that OpenBLAS chose."""
    if torch.backends.mkl.is_available():
        return "MKL"
    try:
        core_name = ctypes.CDLL(torch._C.__file__).openblas_get_corename
    except (AttributeError, OSError):
        return "an unknown BLAS"
    core_name.restype = ctypes.c_char_p
    return f"OpenBLAS, {core_name().decode()} kernels"


# Some releases of OpenBLAS choose kernels that are wrong on a newer processor.
matrix = torch.randn(200, 200)
if not torch.allclose(matrix @ matrix, (matrix[:, :, None] * matrix).sum(1), atol=1e-3):
    sys.exit(f"PyTorch's matrix product is wrong with {blas_name()}.")

print(json.dumps({"blas": blas_name(), "parameters": sum(p.numel() for p in parameters)}), flush=True)
for line in sys.stdin:
    began = time.perf_counter()
    for _ in range(int(line)):
        step()
    print(time.perf_counter() - began, flush=True)
