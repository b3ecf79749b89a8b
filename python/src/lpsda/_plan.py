"""Reads a plan. Every matrix in it acts on a point of a solution's graph: (t, each axis, each channel, 1)."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
PlanSource = str | os.PathLike[str] | Mapping[str, Any]

VERSION = 1
# exp(A) is the Taylor series of A / 2**SQUARINGS, squared that often.
SQUARINGS = 5
TAYLOR_TERMS = 18


class Symmetry:
    """One kept symmetry: a group with a generator, a list of elements, or a rule that mixes."""

    def __init__(self, entry: Mapping[str, Any]) -> None:
        self.name: str = entry["name"]
        self.share: float = entry["share"]
        self.range: tuple[float, float] = tuple(entry.get("range", (0.0, 0.0)))
        self.step: float | None = entry.get("step")
        self.mixes: bool = entry.get("mixes", False)
        self.needs_steps: bool = entry.get("needsSteps", False)
        self.needs_resampling: bool = entry.get("needsResampling", False)
        self.elements: list[Mapping[str, Any]] = entry.get("elements", [])
        self.parameters = np.array([element["parameter"] for element in self.elements], float)
        self.reach = max(map(abs, self.range)) or 1.0
        if self.elements:
            self.matrices = np.array([element["matrix"] for element in self.elements], float)
        elif "generator" in entry:
            # The terms of the series at the end of the range. Other parameters only weight them.
            part = np.array(entry["generator"], float) * self.reach / 2**SQUARINGS
            terms = [np.eye(len(part))]
            for order in range(1, TAYLOR_TERMS):
                terms.append(terms[-1] @ part / order)
            self.matrices = np.array(terms)

    def find_elements(self, parameters: Floats) -> NDArray[np.intp]:
        """The place among `elements` of each parameter."""
        places: NDArray[np.intp] = np.abs(parameters[:, None] - self.parameters).argmin(axis=1)
        return places

    def at(self, parameters: Floats) -> Floats:
        """The matrix for each parameter."""
        if self.elements:
            return self.matrices[self.find_elements(parameters)]
        weights = (parameters[:, None] / self.reach) ** np.arange(TAYLOR_TERMS)
        return np.linalg.matrix_power(np.tensordot(weights, self.matrices, 1), 2**SQUARINGS)


class Plan:
    """The grid and the channels of some data, and the symmetries that it bears."""

    def __init__(self, source: PlanSource) -> None:
        content = source if isinstance(source, Mapping) else _read_json(source)
        if not isinstance(content, Mapping) or content.get("format") != "lpsda-plan":
            raise ValueError("This is not a plan. Write one with: lpsda plan FILE --out plan.json")
        if content.get("version") != VERSION:
            raise ValueError(
                f"The plan has version {content.get('version')}, and this package reads version {VERSION}. "
                "Upgrade the package, or write the plan again with the lpsda of the same release."
            )
        try:
            self._read(content)
        except (KeyError, TypeError, ValueError) as error:
            raise ValueError(f"The plan is damaged ({error!r}). Write it again with lpsda plan.") from error

    def _read(self, content: Mapping[str, Any]) -> None:
        self.axes: list[Mapping[str, Any]] = content["axes"]
        self.shape = tuple(int(axis["points"]) for axis in self.axes)
        self.letters = "".join(axis["name"] for axis in self.axes)
        self.spacings = np.array([axis["spacing"] for axis in self.axes], float)
        self.origins = np.array([axis["origin"] for axis in self.axes], float)
        self.dt: float | None = content["dt"]
        self.steps_vary: bool = content["stepsVary"]
        self.free_grid: bool = content["freeGrid"]
        self.monotone: bool = content["shifts"] == "monotone"
        self.resamples: bool = content["resamples"]
        self.names: list[str] = [channel["name"] for channel in content["channels"]]
        self.stored_names: list[str] = [channel["stored"] for channel in content["channels"]]
        self.kinds: list[str] = [channel["kind"] for channel in content["channels"]]
        # The time shift and resampling have no matrices: they are in where a window is read.
        moving = [entry for entry in content["kept"] if entry.keys() & {"generator", "elements", "mixes"}]
        self.symmetries = [Symmetry(entry) for entry in moving]
        self.side = 2 + len(self.axes) + len(self.names)
        if any(not one.mixes and one.matrices.shape[1:] != (self.side,) * 2 for one in self.symmetries):
            raise ValueError("a matrix does not fit the axes and channels")

    def can_do_without(self, channel: int) -> bool:
        """Whether a channel is a parameter that no move changes or reads."""
        place = 1 + len(self.axes) + channel
        unit = np.eye(self.side)[place]
        ends = [
            one.at(one.parameters if one.elements else np.array(one.range))
            for one in self.symmetries
            if not one.mixes
        ]
        return self.kinds[channel] == "parameter" and all(
            np.allclose(matrices[:, place], unit) and np.allclose(matrices[:, :, place], unit) for matrices in ends
        )


def _read_json(path: str | os.PathLike[str]) -> Any:
    try:
        return json.loads(Path(path).read_bytes())
    except ValueError as error:
        raise ValueError(f"{path} is not JSON. Write a plan with: lpsda plan FILE --out plan.json") from error
