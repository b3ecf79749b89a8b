"""Adapters for the loaders and trainers of other projects. Neither imports its project."""

import itertools
from collections.abc import Mapping
from typing import Any

from array_api_compat import array_namespace

from ._apply import Array
from ._augmenter import Augmenter


def _require_same_grid(augment: Augmenter) -> Augmenter:
    if augment._plan.free_grid:
        raise ValueError("This hook cannot hand on new steps. Make the plan without --free-grid.")
    return augment


class WellTransform:
    """For The Well's `WellDataset(transform=...)`. It undoes the dataset's normalisation, and does it again.

    Every field of the dataset must be in the plan, since one that stayed behind would no longer fit the others.
    Scalars that the plan does not name stay as they are.
    """

    def __init__(self, augment: Augmenter) -> None:
        self.augment = _require_same_grid(augment)

    def __call__(self, data: dict[str, Any], metadata: Any) -> dict[str, Any]:
        plan = self.augment._plan
        norm = metadata.dataset.norm if metadata.dataset.use_normalization else None
        tensors = [
            (group, rank, name, field)
            for group in ("variable_fields", "constant_fields")
            for rank, by_name in data[group].items()
            for name, field in by_name.items()
        ]
        fields = {name: value for name, value in data["constant_scalars"].items() if name in plan.stored_names}
        scalars = list(fields)
        for _, rank, name, field in tensors:
            raw = field if norm is None else _undo_normalization(field, name, norm)
            fields.update({own: raw[(..., *indices)] for own, indices in self._name_components(name, rank)})
        steps = None if plan.steps_vary or plan.dt is None else {"dt": plan.dt * metadata.time_stride}
        moved = self.augment(fields, steps=steps)

        result = {
            **data,
            "constant_scalars": {**data["constant_scalars"], **{name: moved[name] for name in scalars}},
        }
        for group in ("variable_fields", "constant_fields"):
            # The dataset caches its constant fields, so its own dicts must not change.
            result[group] = {rank: dict(by_name) for rank, by_name in data[group].items()}
        for group, rank, name, field in tensors:
            xp = array_namespace(field)
            parts = [moved[own] for own, _ in self._name_components(name, rank)]
            whole = xp.reshape(xp.stack(parts, axis=-1), field.shape)
            result[group][rank][name] = whole if norm is None else norm.normalize(whole, name)
        return result

    def _name_components(self, name: str, rank: int) -> list[tuple[str, tuple[int, ...]]]:
        """Such as velocity_x and D_xy, each with its indices."""
        letters = self.augment._plan.letters
        return [
            (name + "_" * (rank > 0) + "".join(letters[axis] for axis in indices), indices)
            for indices in itertools.product(range(len(letters)), repeat=rank)
        ]


def _undo_normalization(field: Array, name: str, norm: Any) -> Array:
    """The Well's normalisations are affine, so what they make of 0 and of 1 tells how to undo them."""
    xp = array_namespace(field)
    probe = xp.zeros_like(field[:1], dtype=xp.float64)
    zero, one = norm.normalize(probe, name), norm.normalize(probe + 1, name)
    return xp.astype((field - zero) / (one - zero), field.dtype)


class NeuralOperatorProcessor:
    """For neuraloperator's `Trainer(data_processor=...)`. It augments training batches, and then runs `processor`.

    For a steady plan, "x" holds the given fields and "y" the solution. Otherwise "x" holds the first frames and "y"
    those that follow, each as [n, c, *space] for one frame or [n, c, t, *space].

    Args:
        augment: The augmenter.
        processor: The data processor that the dataset came with, if any, which normalises afterwards.
    """

    def __init__(self, augment: Augmenter, processor: Any = None) -> None:
        self.augment = _require_same_grid(augment)
        self.processor = processor
        self.training = True
        self.device: Any = "cpu"

    def to(self, device: Any) -> "NeuralOperatorProcessor":
        self.device = device
        self.processor = self.processor and self.processor.to(device)
        return self

    def train(self, mode: bool = True) -> None:
        self.training = mode
        if self.processor is not None:
            self.processor.train(mode)

    def eval(self) -> None:
        self.train(False)

    def preprocess(self, sample: Mapping[str, Any], **options: Any) -> Any:
        x, y = sample["x"].to(self.device), sample["y"].to(self.device)
        if self.training:
            x, y = self._move_steady(x, y) if self.augment._plan.dt is None else self._move_frames(x, y)
        sample = {**sample, "x": x, "y": y}
        return sample if self.processor is None else self.processor.preprocess(sample, **options)

    def postprocess(self, output: Any, sample: Any, **options: Any) -> Any:
        return (output, sample) if self.processor is None else self.processor.postprocess(output, sample, **options)

    def _move_steady(self, x: Array, y: Array) -> tuple[Array, Array]:
        plan, xp = self.augment._plan, array_namespace(x)
        solved = [name for name, kind in zip(plan.names, plan.kinds, strict=True) if kind == "evolving"]
        given = [name for name in plan.names if name not in solved]
        if (x.shape[1], y.shape[1]) != (len(given), len(solved)):
            raise ValueError(
                f"x must have the channels {', '.join(given)}, and y the channels {', '.join(solved)}."
            )
        channels = dict(zip(given + solved, [*xp.unstack(x, axis=1), *xp.unstack(y, axis=1)], strict=True))
        moved = self.augment(xp.stack([channels[name] for name in plan.names], axis=1))
        return tuple(moved[:, [plan.names.index(name) for name in names]] for names in (given, solved))

    def _move_frames(self, x: Array, y: Array) -> tuple[Array, Array]:
        plan, xp = self.augment._plan, array_namespace(x)
        first, later = (part if part.ndim > 2 + len(plan.axes) else part[:, :, None] for part in (x, y))
        # Some of neuraloperator's data sets begin y with x itself.
        repeats = later.shape[2] > first.shape[2] and bool(xp.all(later[:, :, : first.shape[2]] == first))
        moved = self.augment(later if repeats else xp.concat([first, later], axis=2), axes="nct" + plan.letters)
        return xp.reshape(moved[:, :, : first.shape[2]], x.shape), xp.reshape(
            moved[:, :, -later.shape[2] :], y.shape
        )
