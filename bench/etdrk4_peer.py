"""The fast peer for data generation: ETDRK4 (Cox and Matthews, 2002) on scipy.fft, many trajectories at once.

Solves u_t = Lu - u u_x on a line, or the same with the advection of vorticity on a square. It does not dealias,
which would cost more than it gains at these errors. Reads a job as JSON on standard input, and writes the
core-seconds and then every kept frame as float64.
"""

import json
import sys
import time

import numpy as np
from scipy import fft

CONTOUR = np.exp(2j * np.pi * (np.arange(16) + 0.5) / 16)


def regrid(spectrum: np.ndarray, points: int) -> np.ndarray:
    """The spectra [trajectory, (x), last axis] on another even grid, without the Nyquist modes."""
    half = min(spectrum.shape[-1] - 1, points // 2)
    result = np.zeros((len(spectrum), *[points] * (spectrum.ndim - 2), points // 2 + 1), complex)
    rows = [np.arange(1 - half, half)] * (spectrum.ndim - 2)
    shared = (slice(None), *rows, slice(half))
    result[shared] = spectrum[shared]
    return result


def line_terms(points: int, lengths: np.ndarray):
    """The size of each wave vector, and the nonlinear term."""
    k = 2 * np.pi * np.arange(points // 2 + 1) / lengths[:, None]
    factor = -0.5j * k
    factor[:, -1] = 0

    def nonlinear(spectrum: np.ndarray) -> np.ndarray:
        u = fft.irfft(spectrum, norm="forward")
        u *= u
        result = fft.rfft(u, norm="forward")
        result *= factor
        return result

    return k, nonlinear


def plane_terms(points: int, lengths: np.ndarray):
    """The same for vorticity, in Basdevant's form, which needs four transforms in place of five."""
    unit = 2 * np.pi / lengths[:, None, None]
    kx = unit * fft.fftfreq(points, 1 / points)[:, None]
    ky = unit * np.arange(points // 2 + 1)
    squared = kx**2 + ky**2
    inverse = np.divide(1, squared, out=np.zeros_like(squared), where=squared > 0)
    inverse[:, points // 2] = inverse[:, :, -1] = 0
    to_u, to_v = 1j * ky * inverse, -1j * kx * inverse
    of_product, of_squares = (kx**2 - ky**2) * (inverse > 0) + 0j, kx * ky * (inverse > 0) + 0j

    def nonlinear(spectrum: np.ndarray) -> np.ndarray:
        u = fft.irfft2(to_u * spectrum, norm="forward", overwrite_x=True)
        v = fft.irfft2(to_v * spectrum, norm="forward", overwrite_x=True)
        result = of_product * fft.rfft2(u * v, norm="forward")
        result += of_squares * fft.rfft2(v * v - u * u, norm="forward")
        return result

    return np.sqrt(squared), nonlinear


def stepper(rates: np.ndarray, step: np.ndarray, nonlinear):
    """One step. The weights are means round a circle, as Kassam and Trefethen (2005) advise."""
    whole, half = np.exp(step * rates), np.exp(step * rates / 2)
    distinct, places = np.unique(step * rates, return_inverse=True)
    z = distinct[:, None] + CONTOUR
    growth, cube = np.exp(z), z * z * z
    stage, first, middle, last = (
        step * weight.mean(-1)[places].reshape(rates.shape)
        for weight in (
            (np.exp(z / 2) - 1) / z,
            (-4 - z + growth * (4 - 3 * z + z * z)) / cube,
            2 * (2 + z + growth * (z - 2)) / cube,
            (-4 - 3 * z - z * z + growth * (4 - z)) / cube,
        )
    )

    def advance(v: np.ndarray) -> np.ndarray:
        at_start, halfway = nonlinear(v), half * v
        a = halfway + stage * at_start
        at_a = nonlinear(a)
        at_b = nonlinear(halfway + stage * at_a)
        at_c = nonlinear(half * a + stage * (2 * at_b - at_start))
        return whole * v + first * at_start + middle * (at_a + at_b) + last * at_c

    return advance


def solve(job: dict, initial: np.ndarray, lengths: np.ndarray, dts: np.ndarray) -> np.ndarray:
    """The kept frames of one batch, at the points of the initial values."""
    axes = tuple(range(1, initial.ndim))
    k, nonlinear = (line_terms if len(axes) == 1 else plane_terms)(job["points"], lengths)
    rates = np.polynomial.polynomial.polyval(1j * k, job["linear"])
    advance = stepper(rates, np.expand_dims(dts / job["steps"], axes), nonlinear)
    stride = -(-job["points"] // initial.shape[-1])
    sampled = (slice(None), *[slice(None, None, stride)] * len(axes))
    spectrum = regrid(fft.rfftn(initial, axes=axes, norm="forward"), job["points"])
    frames = []
    for frame in range(job["solvedFrames"]):
        for _ in range(job["steps"] if frame else 0):
            spectrum = advance(spectrum)
        if frame >= job["solvedFrames"] - job["frames"]:
            fine = fft.irfftn(regrid(spectrum, stride * initial.shape[-1]), axes=axes, norm="forward")
            frames.append(fine[sampled])
    return np.stack(frames, 1)


def main() -> None:
    job = json.load(sys.stdin)
    initial = np.reshape(job["initial"], (-1, *job["shape"]))
    lengths, dts = np.array(job["lengths"]), np.array(job["dts"])
    batches = [slice(first, first + job["batch"]) for first in range(0, len(initial), job["batch"])]
    # A setting that is too coarse may blow up, which its error then shows.
    np.seterr(all="ignore")
    start = time.process_time()
    values = [solve(job, initial[batch], lengths[batch], dts[batch]) for batch in batches]
    seconds = time.process_time() - start
    sys.stdout.buffer.write(np.append(seconds, np.concatenate(values)).tobytes())


if __name__ == "__main__":
    main()
