"""Applies moves to a batch [n, t, c, *space], on the device that holds it and in its own array library."""

import math
from typing import Any

import numpy as np
from array_api_compat import array_namespace, device

from ._draw import Moves, weigh_frames
from ._plan import Floats, Plan

Array = Any


def send(values: Any, like: Array) -> Array:
    """Host numbers on the device of `like`, and in its precision unless they are whole or true and false."""
    xp = array_namespace(like)
    values = np.ascontiguousarray(values)
    if values.dtype.kind in "fc":
        double = like.dtype == xp.float64
        values = values.astype({"f": ("f4", "f8"), "c": ("c8", "c16")}[values.dtype.kind][double])
    return xp.asarray(values, device=device(like))


def _along(values: Any, axis: int, dimensions: int) -> Any:
    """An array [n, t, c, points], with its points laid along one axis of space."""
    return values.reshape(*values.shape[:3], *(-1 if own == axis else 1 for own in range(dimensions)))


def _read_frames(batch: Array, positions: Floats) -> Array:
    xp = array_namespace(batch)
    count, available, *frame = batch.shape
    if np.array_equal(positions, np.rint(positions)):
        rows = positions.astype(np.int64) + available * np.arange(count)[:, None]
        window = xp.reshape(batch, (count * available, -1))[send(rows.ravel(), batch)]
    else:
        window = send(weigh_frames(positions, available), batch) @ xp.reshape(batch, (count, available, -1))
    return xp.reshape(window, (*positions.shape, *frame))


def _turn_phases(window: Array, plan: Plan, moves: Moves) -> Array:
    xp = array_namespace(window)
    channels = [window[:, :, place : place + 1] for place in range(window.shape[2])]
    for (real, imaginary), rates in moves.phases.items():
        parts = [_along((rates[:, :1] * moves.times + rates[:, -1:])[:, :, None, None], 0, len(plan.axes))]
        for axis, points in enumerate(plan.shape):
            positions = plan.origins[axis] + plan.spacings[axis] * np.arange(points)
            parts.append(_along(np.outer(rates[:, 1 + axis], positions)[:, None, None], axis, len(plan.axes)))
        # Whole turns are taken out first, since single precision would lose the angle among them.
        angle = sum(send(part % math.tau, window) for part in parts)
        cosine, sine, a, b = xp.cos(angle), xp.sin(angle), channels[real], channels[imaginary]
        channels[real], channels[imaginary] = a * cosine - b * sine, a * sine + b * cosine
    return xp.concat(channels, axis=2)


def _mirror_offsets(plan: Plan) -> Floats:
    """[axis, channel]: by how many rows the mirror of a bounded axis is off the middle of the stored ones."""
    plain = [{"offset": 0}] * len(plan.names)
    return np.array([[row["offset"] for row in axis.get("mirrorRows", plain)] for axis in plan.axes])


def _gather(window: Array, plan: Plan, moves: Moves, whole: Floats) -> Array:
    """Mirrors and swaps the axes, and shifts by whole cells, all by one index."""
    xp = array_namespace(window)
    dimensions = len(plan.axes)
    strides = np.array([math.prod(plan.shape[axis + 1 :]) for axis in range(dimensions)])
    whole = whole[:, :1] if (whole == whole[:, :1]).all() else whole
    index: Array = 0
    for axis, points in enumerate(plan.shape):
        sources, mirrored = moves.sources[:, axis], (moves.scales[:, axis] < 0)[:, None, None, None]
        rows = np.arange(points) - whole[:, :, axis, None, None].astype(np.int64)
        if plan.axes[axis]["periodic"]:
            rows = np.where(mirrored, -rows, rows) % points
        else:
            last = points - 1 + _mirror_offsets(plan)[sources][:, None, :, None]
            rows = np.where(mirrored, np.clip(last - rows, 0, points - 1), rows)
        index = index + send(_along(rows * strides[sources][:, None, None, None], axis, dimensions), window)
    lines = (*window.shape[:3], -1)
    index = xp.reshape(index, (*index.shape[:3], -1))
    return xp.reshape(xp.take_along_axis(xp.reshape(window, lines), index, axis=-1), window.shape)


def _shift_by_series(window: Array, cells: Floats) -> Array:
    xp = array_namespace(window)
    dimensions = cells.shape[2]
    moved = [axis for axis in range(dimensions) if cells[:, :, axis].any()]
    axes = tuple(3 + axis for axis in moved)
    spectra = xp.fft.rfftn(window, axes=axes)
    for axis in moved:
        points = window.shape[3 + axis]
        waves = np.fft.rfftfreq(points) if axis == moved[-1] else np.fft.fftfreq(points)
        shifts = cells[:, :, axis, None, None] % points
        angles = send(_along(-math.tau * (shifts * waves % 1), axis, dimensions), window)
        # The grid holds the cosine of the Nyquist mode, but not its sine.
        sine = send(_along((np.abs(waves) < 0.5 - 0.25 / points)[None, None, None] * 1j, axis, dimensions), window)
        spectra = spectra * (xp.cos(angles) + sine * xp.sin(angles))
    return xp.fft.irfftn(spectra, s=[window.shape[axis] for axis in axes], axes=axes)


def _shift_monotonically(window: Array, parts: Floats) -> Array:
    """Shifts by less than a cell as finite volumes would, with the monotonised central limiter."""
    xp = array_namespace(window)
    for axis in range(parts.shape[2]):
        if not parts[:, :, axis].any():
            continue
        part = send(_along(parts[:, :, axis, None, None], axis, parts.shape[2]), window)
        behind = window - xp.roll(window, 1, axis=3 + axis)
        ahead = xp.roll(behind, -1, axis=3 + axis)
        size = xp.minimum(2 * xp.minimum(xp.abs(behind), xp.abs(ahead)), xp.abs(behind + ahead) / 2)
        slope = (xp.sign(behind) + xp.sign(ahead)) / 2 * size
        outflow = part * (window + (1 - part) / 2 * slope)
        window = window + xp.roll(outflow, 1, axis=3 + axis) - outflow
    return window


def _restore_walls(image: Array, window: Array, plan: Plan, moves: Moves) -> Array:
    """Where a mirror lacks the row of a stored wall, the image keeps the window's own."""
    xp = array_namespace(image)
    channel_sources = (moves.matrix != 0).argmax(axis=2)
    for axis, points in enumerate(plan.shape):
        if not any(row["offset"] and row["keepsWall"] for row in plan.axes[axis].get("mirrorRows", [])):
            continue
        lacking = np.zeros((*channel_sources.shape, points), bool)
        for sample in np.flatnonzero(moves.scales[:, axis] < 0):
            rows = plan.axes[moves.sources[sample, axis]]["mirrorRows"]
            for channel, source in enumerate(channel_sources[sample]):
                offset = rows[source]["offset"]
                lacking[sample, channel, 0 if offset > 0 else -1] = offset != 0 and rows[source]["keepsWall"]
        image = xp.where(send(_along(lacking[:, None], axis, len(plan.axes)), image), window, image)
    return image


def apply_moves(batch: Array, plan: Plan, moves: Moves) -> Array:
    """The image of each sample, as [n, frames, c, *space]."""
    xp = array_namespace(batch)
    space = (1,) * len(plan.axes)
    if moves.mixture.any():
        weights = send(moves.mixture.reshape(-1, 1, 1, *space), batch)
        batch = batch + weights * (xp.roll(batch, -1, axis=0) - batch)
    window = _read_frames(batch, moves.positions)
    image = _turn_phases(window, plan, moves) if moves.phases else window

    # A Fourier series shifts any distance at one cost, which keeps the index the same for all frames.
    whole = np.floor(moves.cells)
    if not plan.monotone:
        whole = whole * (whole == moves.cells).all(axis=(0, 1))
    image = _gather(image, plan, moves, whole)
    if np.array_equal(moves.matrix, moves.matrix * np.eye(len(plan.names))):
        image = image * send(np.diagonal(moves.matrix, 0, 1, 2).reshape(len(image), 1, -1, *space), image)
    else:
        lines = send(moves.matrix[:, None], image) @ xp.reshape(image, (*image.shape[:3], -1))
        image = xp.reshape(lines, image.shape)
    if moves.offsets.any():
        image = image + send(moves.offsets.reshape(*moves.offsets.shape, *space), image)
    if (moves.cells != whole).any():
        image = (_shift_monotonically if plan.monotone else _shift_by_series)(image, moves.cells - whole)
    return _restore_walls(image, window, plan, moves)
