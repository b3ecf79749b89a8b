"""lpsda's FNO, ResNet and loss, written once for PyTorch and JAX, in each layout."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from job import Job, Values, Variant

# A torch.Tensor or a jax.Array.
Array = Any
Tensors = dict[str, Array]
TINY = 1e-12
GATE_REACH = 3


@dataclass(frozen=True)
class Framework:
    """What differs between PyTorch and JAX."""

    # torch or jax.numpy.
    xp: Any
    gelu: Callable[[Array], Array]
    elu: Callable[[Array], Array]
    # (fields, weight [in, out], bias, layout).
    pointwise: Callable[[Array, Array, Array, str], Array]
    # (fields, kernel, bias, layout), on a line and without padding.
    convolve: Callable[[Array, Array, Array, str], Array]


def real_transforms(modes: int, points: int) -> list[Values]:
    """The truncated real FFT and its inverse as matrices. Each mode has a real and then an imaginary row."""
    waves = np.exp(-2j * np.pi * np.outer(np.arange(modes), np.arange(points)) / points)
    rows = np.stack([waves.real, waves.imag], 1).reshape(2 * modes, points)
    mode = np.arange(2 * modes) // 2
    multiplicity = np.where((mode == 0) | (2 * mode == points), 1, 2)
    return [np.ascontiguousarray(matrix, np.float32) for matrix in (rows / points, rows.T * multiplicity)]


def complex_transforms(modes: int, points: int) -> list[Values]:
    """The truncated complex FFT as a real matrix from (part, point) to (frequency, part), and its inverse."""
    waves = np.exp(-2j * np.pi * np.outer(np.arange(1 - modes, modes), np.arange(points)) / points)
    parts = [np.hstack([waves.real, -waves.imag]), np.hstack([waves.imag, waves.real])]
    rows = np.stack(parts, 1).reshape(-1, 2 * points)
    return [np.ascontiguousarray(matrix, np.float32) for matrix in (rows / points, rows.T)]


class Network:
    def __init__(self, framework: Framework, job: Job, variant: Variant) -> None:
        self.framework, self.xp = framework, framework.xp
        self.model, self.recipe = job.model, job.recipe
        self.method, self.layout = variant.method, variant.layout
        self.shape = job.inputs.shape[:-2]
        # A ResNet has none.
        self.modes: int = job.recipe.get("modes", 0)
        dimensions = len(self.shape)
        # Where x, y, z, the batch and the channel lie. After the batch, x comes last, as a real FFT prefers.
        self.axes = {
            "channels first": (*range(dimensions + 1, 1, -1), 0, 1),
            "channels last": (*range(dimensions, 0, -1), 0, dimensions + 1),
            "space first": tuple(range(dimensions + 2)),
        }[self.layout]
        self.in_order = tuple(range(dimensions + 2))
        self.along_x = [self.xp.asarray(matrix) for matrix in real_transforms(self.modes, self.shape[0])]
        self.along_further = [
            [self.xp.asarray(matrix) for matrix in complex_transforms(self.modes, points)]
            for points in self.shape[1:]
        ]

    def arrange(self, fields: Values) -> Array:
        """Puts a batch in this layout, before any timing."""
        return self.xp.asarray(np.moveaxis(fields, self.in_order, self.axes).copy())

    def loss(self, weights: Tensors, inputs: Array, targets: Array) -> Array:
        def norm_by_frame(fields: Array) -> Array:
            norms = (fields * fields).sum(self.axes[:-2])
            return norms.reshape(len(norms), -1, self.recipe["components"]).sum(2)

        errors = self.predict(weights, inputs) - targets
        nmse = (norm_by_frame(errors) / (norm_by_frame(targets) + TINY)).mean(1)
        return (nmse if self.recipe["loss"] == "nmse" else self.xp.sqrt(nmse + TINY)).mean()

    def predict(self, weights: Tensors, inputs: Array) -> Array:
        def dense(name: str, x: Array) -> Array:
            return self.framework.pointwise(x, weights[f"{name}.weight"], weights[f"{name}.bias"], self.layout)

        def mix(x: Array, weight: Array) -> Array:
            return self.framework.pointwise(x, weight, self.xp.zeros(weight.shape[1]), self.layout)

        lift = self.xp.concatenate([weights["lift.frames"], weights["lift.weight"]])
        x = self.framework.pointwise(inputs, lift, weights["lift.bias"], self.layout)
        if self.model == "fno":
            activation = self.framework.gelu
            spectral = self.spectral_by_products if self.method == "products" else self.spectral_by_fft
            for layer in range(self.recipe["layers"]):
                name = f"layer{layer}"
                y = spectral(x, weights[f"{name}.real"], weights[f"{name}.imaginary"]) + dense(name, x)
                if not self.recipe.get("gated"):
                    x = activation(y)
                    continue
                if layer == 0:
                    # The first layer carries along the lifted frames, without the conditions and the bias.
                    frames = cut(inputs, self.axes[-1], 0, len(weights["lift.frames"]))
                    x = mix(frames, weights["lift.frames"])
                gate = 1 + GATE_REACH * self.xp.tanh(mix(y, weights[f"{name}.gate"] / GATE_REACH))
                x = x + mix(activation(y) * gate, weights[f"{name}.output"])
        else:
            activation = self.framework.elu
            for layer, taps in enumerate(self.recipe["kernels"]):
                kernel, bias = weights[f"layer{layer}.kernel"], weights[f"layer{layer}.bias"]
                x = activation(x + self.convolve_periodically(x, taps, kernel, bias))
        return dense("output", activation(dense("hidden", x)))

    def convolve_periodically(self, x: Array, taps: int, kernel: Array, bias: Array) -> Array:
        axis, points, reach = self.axes[0], self.shape[0], taps // 2
        ends = cut(x, axis, points - reach, points), cut(x, axis, 0, reach)
        padded = self.xp.concatenate([ends[0], x, ends[1]], axis)
        if self.method == "library":
            return self.framework.convolve(padded, kernel, bias, self.layout)
        shifted = self.xp.concatenate([cut(padded, axis, tap, tap + points) for tap in range(taps)], self.axes[-1])
        return self.framework.pointwise(shifted, kernel.reshape(-1, len(bias)), bias, self.layout)

    def mix_modes(self, spectrum: Array, real: Array, imaginary: Array) -> Array:
        """Multiplies each mode by its complex matrix. In and out are [mode, part, batch · channel]."""
        modes, width, _ = real.shape
        stacked = spectrum.reshape(modes, -1, width)
        by_real, by_imaginary = ((stacked @ part).reshape(modes, 2, -1) for part in (real, imaginary))
        signs = self.xp.asarray([[-1.0], [1.0]])
        return by_real + signs * self.xp.flip(by_imaginary, (1,))

    def multiply_along_x(self, matrix: Array, x: Array) -> Array:
        axis = self.axes[0]
        if axis == x.ndim - 1:
            return self.framework.pointwise(x, matrix.T, self.xp.zeros(len(matrix)), "channels last")
        shape = (*x.shape[:axis], len(matrix), *x.shape[axis + 1 :])
        if axis == 0:
            return (matrix @ x.reshape(len(x), -1)).reshape(shape)
        return self.multiply_each(matrix, x.reshape(-1, *x.shape[axis:])).reshape(shape)

    def multiply_each(self, matrix: Array, stack: Array) -> Array:
        # Without the explicit broadcast, both frameworks would transpose the stack.
        return self.xp.broadcast_to(matrix, (len(stack), *matrix.shape)) @ stack

    def spectral_by_products(self, x: Array, real: Array, imaginary: Array) -> Array:
        in_x = self.xp.moveaxis(self.multiply_along_x(self.along_x[0], x), self.axes, self.in_order)
        # Each further axis is transformed once for every mode of the axes before it.
        stages = [(self.modes * (2 * self.modes - 1) ** i, pair) for i, pair in enumerate(self.along_further)]
        spectrum = in_x
        for earlier, (analysis, _) in stages:
            spectrum = self.multiply_each(analysis, spectrum.reshape(earlier, analysis.shape[1], -1))
        spectrum = self.mix_modes(spectrum, real, imaginary)
        for earlier, (_, synthesis) in stages[::-1]:
            spectrum = self.multiply_each(synthesis, spectrum.reshape(earlier, synthesis.shape[1], -1))
        in_x = self.xp.moveaxis(spectrum.reshape(in_x.shape), self.in_order, self.axes)
        return self.multiply_along_x(self.along_x[1], in_x)

    def spectral_by_fft(self, x: Array, real: Array, imaginary: Array) -> Array:
        """Each axis is cut to its modes before the next is transformed, which is cheaper than a whole rfftn."""
        xp, modes = self.xp, self.modes
        further = list(zip(self.axes[1:-2], self.shape[1:], strict=True))
        spectrum = cut(xp.fft.rfft(x, None, self.axes[0]), self.axes[0], 0, modes)
        for axis, points in further:
            whole = xp.fft.fft(spectrum, None, axis)
            spectrum = xp.concatenate(
                [cut(whole, axis, points + 1 - modes, points), cut(whole, axis, 0, modes)], axis
            )
        spectrum = xp.moveaxis(spectrum, self.axes, self.in_order)
        mixed = self.mix_modes(xp.stack([spectrum.real, spectrum.imag], -3), real, imaginary)
        spectrum = xp.moveaxis((mixed[:, 0] + 1j * mixed[:, 1]).reshape(spectrum.shape), self.in_order, self.axes)
        for axis, points in further[::-1]:
            gap_shape = (*spectrum.shape[:axis], points + 1 - 2 * modes, *spectrum.shape[axis + 1 :])
            negative, others = cut(spectrum, axis, 0, modes - 1), cut(spectrum, axis, modes - 1, 2 * modes - 1)
            whole = xp.concatenate([others, xp.zeros(gap_shape, dtype=spectrum.dtype), negative], axis)
            spectrum = xp.fft.ifft(whole, None, axis)
        return xp.fft.irfft(spectrum, self.shape[0], self.axes[0])


def cut(x: Array, axis: int, start: int, end: int) -> Array:
    return x[(slice(None),) * axis + (slice(start, end),)]
