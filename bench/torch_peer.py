"""A PyTorch FNO and ResNet, written the usual way. Times training steps on request.

Reads one JSON description, answers with its parameter count, then answers each line "N" with the seconds for N steps.
"""
import json
import sys
import time

import torch
from torch import nn
from torch.nn import functional

job = json.loads(sys.stdin.readline())
torch.set_num_threads(job["threads"])
torch.manual_seed(0)
width, frames = job["width"], job["frames"]


class FourierLayer(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.weight = nn.Parameter(torch.randn(width, width, job["modes"], dtype=torch.cfloat) / width)
        self.pointwise = nn.Conv1d(width, width, 1)

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        low = torch.fft.rfft(x)[..., : job["modes"]]
        spectral = torch.fft.irfft(torch.einsum("bik,iok->bok", low, self.weight), n=x.shape[-1])
        return functional.gelu(spectral + self.pointwise(x))


class ResidualLayer(nn.Module):
    def __init__(self, taps: int) -> None:
        super().__init__()
        self.convolution = nn.Conv1d(width, width, taps, padding=taps // 2, padding_mode="circular")

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        return functional.elu(x + self.convolution(x))


if job["model"] == "fno":
    layers, activation = [FourierLayer() for _ in range(job["layers"])], nn.GELU()
else:
    layers, activation = [ResidualLayer(taps) for taps in job["kernels"]], nn.ELU()
lift, body = nn.Linear(frames + 2, width), nn.Sequential(*layers)
head = nn.Sequential(nn.Linear(width, job["hidden"]), activation, nn.Linear(job["hidden"], frames))
parameters = list(nn.ModuleList([lift, body, head]).parameters())
optimizer = torch.optim.AdamW(parameters, lr=1e-4, weight_decay=1e-8)
inputs = torch.randn(job["batchSize"], job["points"], frames + 2)
target = torch.randn(job["batchSize"], job["points"], frames)


def step() -> float:
    optimizer.zero_grad(set_to_none=True)
    prediction = head(body(lift(inputs).transpose(1, 2)).transpose(1, 2))
    loss = ((prediction - target).square().sum(1) / target.square().sum(1)).mean()
    loss.backward()
    optimizer.step()
    return loss.item()


print(json.dumps({"version": torch.__version__, "parameters": sum(p.numel() for p in parameters)}), flush=True)
for line in sys.stdin:
    began = time.perf_counter()
    for _ in range(int(line)):
        step()
    print(time.perf_counter() - began, flush=True)
