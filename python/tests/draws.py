"""Prints a digest of each window that a real DataLoader, or a process of torch.distributed, gets."""

import hashlib
import json
import sys

import lpsda
import numpy as np
import torch


class SameRun(torch.utils.data.Dataset):
    def __init__(self, plan):
        self.augment = lpsda.Augmenter(plan, seed=5)
        self.run = np.random.default_rng(0).normal(size=(3, 1, 32))

    def __len__(self):
        return 4

    def __getitem__(self, index):
        return self.augment(self.run, axes="tcx")


def digests(dataset, **options):
    loader = torch.utils.data.DataLoader(dataset, **options)
    return [hashlib.sha1(window.numpy().tobytes()).hexdigest() for _ in range(2) for window in loader]


if __name__ == "__main__":
    plan, *group = sys.argv[1:]
    dataset = SameRun(plan)
    if group:
        torch.distributed.init_process_group("gloo", f"file://{group[0]}", rank=int(group[1]), world_size=2)
    found = digests(dataset) + digests(dataset, num_workers=2)
    found += digests(dataset, num_workers=2, persistent_workers=True)
    if not group:
        found += digests(dataset, num_workers=1, multiprocessing_context="spawn")
    print(json.dumps(found))
    if group:
        torch.distributed.barrier()
        torch.distributed.destroy_process_group()
