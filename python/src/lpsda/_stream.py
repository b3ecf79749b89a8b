"""Random numbers that follow from one seed, yet differ between workers, epochs and distributed ranks."""

import multiprocessing.context
import os
import sys
import weakref
from typing import Any

import numpy as np

_streams: "weakref.WeakSet[Stream]" = weakref.WeakSet()


def _find_rank() -> int:
    """This process's rank, from torch.distributed if that is in use, and else from its launcher."""
    distributed = sys.modules.get("torch.distributed")
    if distributed is not None and distributed.is_available() and distributed.is_initialized():
        return int(distributed.get_rank())
    return int(os.environ.get("RANK") or os.environ.get("SLURM_PROCID") or 0)


class Stream:
    """A generator for each call.

    A DataLoader starts its workers anew for each epoch, each from a copy of the same object, so a plain generator
    would repeat itself. A stream counts the processes that it is copied to, and each copy draws by its number.
    """

    def __init__(self, seed: int, rank: int | None) -> None:
        self.seed = seed
        self.rank = rank
        self.lineage: tuple[int, ...] = ()
        self.start_epoch(0)
        _streams.add(self)

    def start_epoch(self, epoch: int) -> None:
        self.epoch = epoch
        self.children = 0
        self.calls = 0

    def next_generator(self) -> np.random.Generator:
        self.calls += 1
        key = (self._own_rank(), self.epoch, len(self.lineage), *self.lineage, self.calls)
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=key))

    def _own_rank(self) -> int:
        return _find_rank() if self.rank is None else self.rank

    def count_child(self) -> dict[str, Any]:
        """What differs in the next process that gets a copy."""
        self.children += 1
        # A spawned worker is no member of its parent's process group, so it is told the rank.
        rank = self.rank if self.rank is not None else _find_rank() or None
        return {"lineage": (*self.lineage, self.children), "children": 0, "rank": rank}

    def __getstate__(self) -> dict[str, Any]:
        is_spawning = multiprocessing.context.get_spawning_popen() is not None
        changes = self.count_child() if is_spawning else {}
        return {**self.__dict__, **changes}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        _streams.add(self)


_forked: list[tuple[Stream, dict[str, Any]]] = []


def _before_fork() -> None:
    _forked[:] = [(stream, stream.count_child()) for stream in list(_streams)]


def _after_fork_in_child() -> None:
    for stream, changes in _forked:
        stream.__dict__.update(changes)
    _forked.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork, after_in_child=_after_fork_in_child, after_in_parent=_forked.clear)
