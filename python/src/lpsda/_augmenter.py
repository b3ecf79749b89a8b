"""The augmenter: checks a batch against the plan, draws a move for each sample, and applies them."""

import operator
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._apply import Array, apply_moves, send
from ._arrange import arrange_array, arrange_fields, find_channels
from ._draw import Moves, Request, draw_parameters, make_moves
from ._plan import Floats, Plan, PlanSource
from ._stream import Stream


class Augmenter:
    """Moves each sample of a batch by its own draw from the symmetries of a plan.

    Args:
        plan: The path of a file that `lpsda plan` wrote, or its parsed JSON.
        seed: The same seed gives the same draws. They differ between DataLoader workers, epochs and ranks.
        normalized: For each field that is passed as (value - mean) / std, its (mean, std). Results are
            normalised in the same way.
        rank: The distributed rank. By default it is that of torch.distributed, RANK or SLURM_PROCID.
    """

    def __init__(
        self,
        plan: PlanSource,
        seed: int = 0,
        *,
        normalized: Mapping[str, tuple[float, float]] | None = None,
        rank: int | None = None,
    ) -> None:
        self._plan = Plan(plan)
        self._stream = Stream(_require_whole("seed", seed, 0), rank)
        self._scales = np.array([[0.0], [1.0]]).repeat(len(self._plan.names), axis=1)
        for name, (mean, std) in (normalized or {}).items():
            if not (np.isfinite(float(mean)) and 0 < float(std) < np.inf):
                raise ValueError(
                    f"normalized needs a finite mean and a positive std, but {name} has {mean}, {std}."
                )
            places = find_channels(name, self._plan)
            self._scales[1, places] = float(std)
            self._scales[0, places[0]] = float(mean)

    @property
    def channels(self) -> list[str]:
        """The fields, in the order of an array's channels."""
        return list(self._plan.names)

    def set_epoch(self, epoch: int) -> None:
        """Makes the draws from here on depend only on the seed and the epoch, as a resumed run needs."""
        self._stream.start_epoch(_require_whole("epoch", epoch, 0))

    def __call__(
        self,
        data: Array | Mapping[str, Any],
        frames: int | None = None,
        *,
        axes: str | None = None,
        steps: Mapping[str, Any] | None = None,
    ) -> Any:
        """Moved windows, of the type, device and precision of `data`.

        Args:
            data: An array [n, t, c, *space], or [n, c, *space] if the plan is steady; or arrays by name.
            frames: The length of each window, which starts at a random frame. By default all frames.
            axes: Another order of axes, such as "nxyt". n, t and c may be absent.
            steps: Each sample's own "dx", "dy", "dz" and "dt", as numbers on the host, if they are not the plan's.

        Returns:
            The windows. With a plan for a free grid, the pair of them and their steps by name.
        """
        plan = self._plan
        batch, restore = (
            arrange_fields(data, axes, plan) if isinstance(data, Mapping) else arrange_array(data, axes, plan)
        )
        request = self._make_request(batch, frames, steps or {})
        random = self._stream.next_generator()
        moves = make_moves(plan, request, draw_parameters(plan, request, random), random.random(request.count))
        windows = restore(self._apply(batch, moves))
        if not plan.free_grid:
            return windows
        spacings = np.abs(moves.scales) * np.take_along_axis(request.spacings, moves.sources, axis=1)
        new_steps = {f"d{letter}": spacings[:, axis] for axis, letter in enumerate(plan.letters)}
        if plan.dt is not None:
            new_steps["dt"] = moves.dt
        return windows, {name: send(values, batch) for name, values in new_steps.items()}

    def _apply(self, batch: Array, moves: Moves) -> Array:
        if not self._scales[0].any() and (self._scales[1] == 1).all():
            return apply_moves(batch, self._plan, moves)
        mean, std = (send(row.reshape(-1, *(1,) * len(self._plan.axes)), batch) for row in self._scales)
        return (apply_moves(batch * std + mean, self._plan, moves) - mean) / std

    def _make_request(self, batch: Array, frames: int | None, steps: Mapping[str, Any]) -> Request:
        plan = self._plan
        count, available = batch.shape[:2]
        if count == 0 or available == 0:
            raise ValueError("The batch is empty.")
        if plan.dt is None and available > 1:
            raise ValueError(f"The plan is for a steady problem, but the data has {available} frames.")
        frames = available if frames is None else _require_whole("frames", frames, 1)
        if frames > available:
            raise ValueError(f"frames is {frames}, but the data has only {available}.")
        usual = {f"d{letter}": plan.spacings[axis] for axis, letter in enumerate(plan.letters)}
        usual["dt"] = plan.dt or 1.0
        if not steps.keys() <= usual.keys():
            raise ValueError(f"steps may have {', '.join(usual)}, but has {', '.join(steps)}.")
        knows_steps = steps.keys() >= usual.keys() - ({"dt"} if plan.dt is None else set())
        if plan.steps_vary and not knows_steps and (steps or plan.free_grid):
            raise ValueError(f"The plan's trajectories differ in their steps, so steps needs {', '.join(usual)}.")
        *spacings, dt = (_read_steps(name, steps.get(name, step), count) for name, step in usual.items())
        return Request(count, available, frames, dt, np.stack(spacings, axis=1), knows_steps)


def _read_steps(name: str, steps: Any, count: int) -> Floats:
    values = np.asarray(steps.tolist() if hasattr(steps, "tolist") else steps, float).ravel()
    if values.size not in (1, count) or not (np.isfinite(values) & (values > 0)).all():
        raise ValueError(f"{name} must be one positive number, or one for each of the {count} samples.")
    return np.broadcast_to(values, count)


def _require_whole(name: str, value: int, least: int) -> int:
    if not hasattr(value, "__index__") or value < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, but is {value!r}.")
    return operator.index(value)
