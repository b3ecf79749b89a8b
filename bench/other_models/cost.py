"""Times the augmenter beside a training step of a plain FNO, for the job in the JSON on standard input."""

import json
import statistics
import sys
import time

import lpsda
import torch
from models import Fno

ROUNDS = 40

job = json.load(sys.stdin)
torch.set_num_threads(job["threads"])
augment = lpsda.Augmenter(job["plan"])
runs = torch.randn(job["shape"])
channels, history = runs.shape[2], job["frames"] - 1
model = Fno(tuple(runs.shape[3:]), history * channels, channels, job["width"], job["modes"])
optimizer = torch.optim.AdamW(model.parameters(), foreach=True)
drawing, stepping = [], []
for _ in range(ROUNDS):
    began = time.perf_counter()
    windows = augment(runs, frames=job["frames"])
    drawn = time.perf_counter()
    optimizer.zero_grad()
    (model(windows[:, :-1].flatten(1, 2)) - windows[:, -1]).square().mean().backward()
    optimizer.step()
    drawing.append(drawn - began)
    stepping.append(time.perf_counter() - drawn)
print(json.dumps({"drawMs": 1000 * statistics.median(drawing), "stepMs": 1000 * statistics.median(stepping)}))
