"""Draws a move for each sample. This reads no values, and is a few small NumPy arrays on the host."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._plan import Floats, Plan

# A frame between two others is read from this many.
STENCIL = 8
# A shift this near to whole cells is one. A plan's numbers have ten digits.
WHOLE_CELL = 1e-6


@dataclass(frozen=True)
class Request:
    """What is known of a batch without its values."""

    count: int
    available: int
    frames: int
    # [n] and [n, axis]: each sample's own steps, or else the plan's.
    dt: Floats
    spacings: Floats
    knows_steps: bool


@dataclass(frozen=True)
class Moves:
    """What is done to each sample. Frames are in the order of the image."""

    # [n, frame]: where among the given frames each is read, and its time since the window's first.
    positions: Floats
    times: Floats
    # [n, axis]: the axis that each comes from, and the factor on it.
    sources: NDArray[np.intp]
    scales: Floats
    # [n, frame, axis]: the shift, after a periodic axis is mirrored about its first point.
    cells: Floats
    # [n, channel, channel] and [n, frame, channel].
    matrix: Floats
    offsets: Floats
    # For a pair of channels, the row that gives its phase at a point of the graph.
    phases: dict[tuple[int, ...], Floats]
    # [n]: the weight of the next sample in a mixture, and the image's dt.
    mixture: Floats
    dt: Floats


def can_resample(plan: Plan, request: Request) -> bool:
    """Whether windows can be read between frames. Whole trajectories have no room for it."""
    return plan.resamples and request.available > max(request.frames, STENCIL)


def draw_parameters(plan: Plan, request: Request, random: np.random.Generator) -> dict[str, Floats]:
    """The parameter of each symmetry for each sample. At 0 a symmetry does nothing."""
    parameters = {}
    for symmetry in plan.symmetries:
        if symmetry.elements:
            drawn = symmetry.parameters[random.integers(len(symmetry.elements), size=request.count)]
        else:
            drawn = random.uniform(*symmetry.range, request.count)
        if symmetry.step:
            drawn = np.floor(drawn / symmetry.step) * symmetry.step
        lacks_steps = symmetry.needs_steps and not request.knows_steps
        lacks_frames = symmetry.needs_resampling and not can_resample(plan, request)
        share = 0 if lacks_steps or lacks_frames else symmetry.share
        parameters[symmetry.name] = drawn * (random.random(request.count) < share)
    # A window that would outlast its trajectory keeps the pace that it has.
    scalings = [symmetry for symmetry in plan.symmetries if symmetry.needs_resampling]
    pace = np.prod([scaling.at(parameters[scaling.name])[:, 0, 0] for scaling in scalings], axis=0)
    for scaling in scalings:
        parameters[scaling.name] *= (request.frames - 1) / pace <= request.available - 1
    return parameters


def _place_windows(plan: Plan, request: Request, pace: Floats, where: Floats) -> tuple[Floats, Floats]:
    """Each window's first position and stride. `where` runs from 0 to 1 over the room that it has."""
    if not can_resample(plan, request):
        return np.floor(where * (request.available - request.frames + 1)), np.ones(request.count)
    room = request.available - 1 - (request.frames - 1) / pace
    return np.clip(where * (room + 1) - 0.5, 0, room), 1 / pace


def _count_cells(
    plan: Plan, request: Request, rows: Floats, sources: NDArray[np.intp], scales: Floats, times: Floats
) -> Floats:
    """How far each frame is shifted along each axis. `rows` are those of the axes in each sample's matrix."""
    spacings = np.abs(scales) * np.take_along_axis(request.spacings, sources, axis=1)
    first = (rows[:, :, -1] + scales * plan.origins[sources] - np.abs(scales) * plan.origins) / spacings
    first = np.where([axis["wholeCells"] for axis in plan.axes], np.floor(first + 0.5), first)
    cells = first[:, None] + times[:, :, None] * (rows[:, :, 0] / spacings)[:, None]
    cells = np.where(np.abs(cells - np.rint(cells)) < WHOLE_CELL, np.rint(cells), cells)
    return np.where([axis["periodic"] for axis in plan.axes], cells, 0.0)


def make_moves(plan: Plan, request: Request, parameters: Mapping[str, Floats], where: Floats) -> Moves:
    """Composes the symmetries at their parameters, and lays the result on the frames of each window."""
    graph = np.tile(np.eye(plan.side), (request.count, 1, 1))
    mixture = np.zeros(request.count)
    phases: dict[tuple[int, ...], Floats] = {}
    for symmetry in plan.symmetries:
        own = parameters[symmetry.name]
        if symmetry.mixes:
            mixture = own
            continue
        for place, element in enumerate(symmetry.elements):
            for phase in element.get("phases", []):
                # A phase is that of the place to which the earlier symmetries have taken a point.
                rates = np.array([phase["frequency"], *phase["waveVector"]]) @ graph[:, : 1 + len(plan.axes)]
                pair = tuple(phase["channels"])
                phases[pair] = phases.get(pair, 0) + rates * (symmetry.find_elements(own) == place)[:, None]
        graph = symmetry.at(own) @ graph

    space, fields = slice(1, 1 + len(plan.axes)), slice(1 + len(plan.axes), -1)
    sources = np.abs(graph[:, space, space]).argmax(axis=2)
    scales = graph[:, space, space].sum(axis=2)
    pace = np.abs(graph[:, 0, 0])
    start, stride = _place_windows(plan, request, pace, where)
    order = np.arange(request.frames)
    steps = np.where(graph[:, :1, 0] < 0, order[::-1], order) * stride[:, None]
    times = steps * request.dt[:, None]
    return Moves(
        positions=start[:, None] + steps,
        times=times,
        sources=sources,
        scales=scales,
        cells=_count_cells(plan, request, graph[:, space], sources, scales, times),
        matrix=graph[:, fields, fields],
        offsets=graph[:, None, fields, -1] + times[:, :, None] * graph[:, None, fields, 0],
        phases=phases,
        mixture=mixture,
        dt=pace * stride * request.dt,
    )


def weigh_frames(positions: Floats, available: int) -> Floats:
    """[n, frame, given frame]: Lagrange's weights on the frames nearest to each position."""
    first = np.clip(np.floor(positions) - (STENCIL // 2 - 1), 0, available - STENCIL).astype(np.intp)
    nodes = np.arange(STENCIL)
    others = np.array([np.delete(nodes, node) for node in nodes])
    near = ((positions - first)[..., None, None] - others).prod(axis=-1) / (nodes[:, None] - others).prod(axis=-1)
    weights = np.zeros((*positions.shape, available))
    np.put_along_axis(weights, first[..., None] + nodes, near, axis=-1)
    return weights
