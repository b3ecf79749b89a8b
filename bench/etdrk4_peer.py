"""The fast peer for data generation: ETDRK4 (Cox and Matthews, 2002), compiled by JAX for a batch of trajectories.

Solves u_t = Lu - u u_x on a line, or the same with the advection of vorticity on a square, in float64. It does not
dealias, which would cost more than it gains at these errors. Reads a job as JSON on standard input, and writes the
core-seconds, without those of compiling, and then every kept frame as float64.
"""

import json
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

# JAX reads these when it is imported. Handing work to another thread would cost core-seconds.
os.environ["JAX_ENABLE_X64"] = "true"
os.environ["JAX_CPU_ENABLE_ASYNC_DISPATCH"] = "false"
os.environ["XLA_FLAGS"] = "--xla_cpu_multi_thread_eigen=false --xla_cpu_prefer_vector_width=512"

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

Job = dict[str, Any]
Map = Callable[[Array], Array]

CONTOUR = np.exp(2j * np.pi * (np.arange(16) + 0.5) / 16)


def regrid(spectrum: Array, points: int) -> Array:
    """The spectra [trajectory, (x), last axis] on another even grid, without the Nyquist modes."""
    half = min(spectrum.shape[-1] - 1, points // 2)
    result = jnp.pad(spectrum[..., :half], [(0, 0)] * (spectrum.ndim - 1) + [(0, points // 2 + 1 - half)])
    if spectrum.ndim == 2:
        return result
    gap = jnp.zeros((len(result), points - 2 * half + 1, result.shape[-1]), result.dtype)
    return jnp.concatenate([result[:, :half], gap, result[:, 1 - half :]], 1)


def line_terms(points: int, lengths: Array) -> tuple[Array, Map]:
    """The size of each wave vector, and the nonlinear term."""
    k = 2 * jnp.pi * jnp.arange(points // 2 + 1) / lengths[:, None]
    factor = (-0.5j * k).at[:, -1].set(0)

    def nonlinear(spectrum: Array) -> Array:
        return factor * jnp.fft.rfft(jnp.fft.irfft(spectrum) ** 2)

    return k, nonlinear


def plane_terms(points: int, lengths: Array) -> tuple[Array, Map]:
    """The same for vorticity, in Basdevant's form, which needs four transforms in place of five."""
    unit = 2 * jnp.pi / lengths[:, None, None]
    kx = unit * jnp.fft.fftfreq(points, 1 / points)[:, None]
    ky = unit * jnp.arange(points // 2 + 1)
    squared = kx**2 + ky**2
    kept = (squared > 0).at[:, points // 2].set(False).at[:, :, -1].set(False)
    inverse = jnp.where(kept, 1 / squared, 0)
    to_velocity = jnp.stack([1j * ky * inverse, -1j * kx * inverse])
    of_product, of_squares = (kx**2 - ky**2) * kept, kx * ky * kept

    def nonlinear(spectrum: Array) -> Array:
        u, v = jnp.fft.irfft2(to_velocity * spectrum)
        product, squares = jnp.fft.rfft2(jnp.stack([u * v, v * v - u * u]))
        return jnp.asarray(of_product * product + of_squares * squares)

    return jnp.sqrt(squared), nonlinear


def stepper(rates: Array, step: Array, nonlinear: Map) -> Map:
    """One step. The weights are means round a circle, as Kassam and Trefethen (2005) advise."""
    whole, half = jnp.exp(step * rates), jnp.exp(step * rates / 2)
    # For real rates, the lower half of the circle mirrors the upper.
    is_complex = jnp.iscomplexobj(rates)
    z = (step * rates)[..., None] + (CONTOUR if is_complex else CONTOUR[: len(CONTOUR) // 2])
    root = jnp.exp(z / 2)
    growth, cube = root * root, z * z * z
    means = [
        step * weight.mean(-1)
        for weight in (
            (root - 1) / z,
            (-4 - z + growth * (4 - 3 * z + z * z)) / cube,
            2 * (2 + z + growth * (z - 2)) / cube,
            (-4 - 3 * z - z * z + growth * (4 - z)) / cube,
        )
    ]
    stage, first, middle, last = means if is_complex else [mean.real for mean in means]

    def advance(v: Array) -> Array:
        at_start, halfway = nonlinear(v), half * v
        a = halfway + stage * at_start
        at_a = nonlinear(a)
        at_b = nonlinear(halfway + stage * at_a)
        at_c = nonlinear(half * a + stage * (2 * at_b - at_start))
        return whole * v + first * at_start + middle * (at_a + at_b) + last * at_c

    return advance


def solve(job: Job, initial: Array, lengths: Array, dts: Array) -> Array:
    """The kept frames [frame, trajectory, x, (y)] of one batch, at the points of the initial values."""
    axes = tuple(range(1, initial.ndim))
    points, stored = job["points"], initial.shape[-1]
    k, nonlinear = (line_terms if len(axes) == 1 else plane_terms)(points, lengths)
    # Even orders alone give real weights, which halve the work of a stage.
    terms = [
        size * (1j**order if order % 2 else (-1) ** (order // 2)) * k**order
        for order, size in enumerate(job["linear"])
        if size
    ]
    advance = stepper(sum(terms[1:], terms[0]), jnp.expand_dims(dts / job["steps"], axes), nonlinear)
    stride = -(-points // stored)
    sampled = (slice(None), *[slice(None, None, stride)] * len(axes))

    def run(spectrum: Array, frames: int) -> Array:
        return jnp.asarray(jax.lax.fori_loop(0, frames * job["steps"], lambda _, v: advance(v), spectrum))

    def sample(spectrum: Array) -> Array:
        fine = jnp.fft.irfftn(regrid(spectrum, stride * stored), axes=axes)
        return fine[sampled] * float((stride * stored / points) ** len(axes))

    def next_frame(spectrum: Array, _: None) -> tuple[Array, Array]:
        spectrum = run(spectrum, 1)
        return spectrum, sample(spectrum)

    start = regrid(jnp.fft.rfftn(initial, axes=axes), points) * (points / stored) ** len(axes)
    first = run(start, job["solvedFrames"] - job["frames"])
    _, later = jax.lax.scan(next_frame, first, length=job["frames"] - 1)
    return jnp.concatenate([sample(first)[None], later])


def main() -> None:
    job = json.load(sys.stdin)
    inputs = np.reshape(job["initial"], (-1, *job["shape"])), np.array(job["lengths"]), np.array(job["dts"])
    batches = list(zip(*(np.split(array, len(array) // job["batch"]) for array in inputs), strict=True))
    compiled = jax.jit(partial(solve, job)).lower(*batches[0]).compile()
    # The first call also plans the transforms and takes its memory.
    compiled(*batches[0]).block_until_ready()
    start = time.process_time()
    values = [compiled(*batch).block_until_ready() for batch in batches]
    seconds = time.process_time() - start
    sys.stdout.buffer.write(np.append(seconds, np.concatenate(values, 1).swapaxes(0, 1)).tobytes())


if __name__ == "__main__":
    main()
