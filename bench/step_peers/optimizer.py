"""AdamW and SOAP as lib/training/optimizer.ts has them, written once for PyTorch and JAX."""

import math
from typing import Any

import numpy as np
from job import Job, Values
from network import Array, Tensors

BETAS = {"adamw": (0.9, 0.999), "soap": (0.95, 0.99)}
EPSILON = 1e-8
COVARIANCE_DECAY = 0.9
REFRESH_PERIOD = 20
MOST_ROTATED_SIZE = 256


def tabulate_bumps(modes: int, deviation: float, mirror: int) -> Values:
    """[mode, bump]: the Gaussians by whose sums smoothed spectral weights move, on a line."""
    centres = deviation * np.arange(math.ceil((modes - 1) / deviation) + 1)
    bells = np.exp(-(((np.arange(modes)[:, None] - np.stack([centres, -centres])[:, None]) / deviation) ** 2) / 2)
    bells /= math.sqrt(2 * math.pi)
    # Far tails would be subnormal in float32, and slow.
    bells[bells < 1e-9] = 0
    return np.asarray(bells[0] + mirror * bells[1], np.float32)


def multiply_along(matrix: Array, x: Array, axis: int) -> Array:
    """Applies a matrix [from, to] along one axis."""
    if axis == x.ndim - 1:
        return x @ matrix
    if axis == 0:
        return (matrix.T @ x.reshape(len(x), -1)).reshape(-1, *x.shape[1:])
    return matrix.T @ x


class Optimizer:
    """AdamW is SOAP with no rotated axes. The state's keys are like "mean/NAME" and "basis/NAME/AXIS"."""

    def __init__(self, xp: Any, job: Job) -> None:
        self.xp, self.recipe = xp, job.recipe
        self.is_soap: bool = job.recipe["optimizer"] == "soap"
        self.betas = BETAS[job.recipe["optimizer"]]
        self.bumps: Tensors = {}
        self.shapes = {name: values.shape for name, values in job.weights.items()}
        self.rotated: dict[str, list[int]] = {}
        for name, values in job.weights.items():
            mirror = {"real": 1, "imaginary": -1}.get(name.split(".")[1])
            if mirror and job.recipe["smoothing"]:
                self.bumps[name] = xp.asarray(tabulate_bumps(len(values), job.recipe["smoothing"], mirror))
                self.shapes[name] = (self.bumps[name].shape[1], *values.shape[1:])
            axes = range(1 if mirror else 0, values.ndim) if self.is_soap and values.ndim > 1 else []
            self.rotated[name] = [axis for axis in axes if 1 < values.shape[axis] <= MOST_ROTATED_SIZE]

    def initial_state(self) -> Tensors:
        state = {}
        for name, shape in self.shapes.items():
            state[f"mean/{name}"], state[f"variance/{name}"] = self.xp.zeros(shape), self.xp.zeros(shape)
            for axis in self.rotated[name]:
                state[f"basis/{name}/{axis}"] = self.xp.eye(shape[axis])
                state[f"covariance/{name}/{axis}"] = self.xp.zeros((shape[axis], shape[axis]))
        return state

    def scalars(self, step: int) -> Values:
        """The step size and epsilon of a step counted from 1, with the bias corrections folded in."""
        first, second = ((1 - beta) / (1 - beta**step) for beta in self.betas)
        return np.array([self.recipe["learningRate"] * first, EPSILON], np.float32) / np.float32(second**0.5)

    def refreshes_after(self, step: int) -> bool:
        return self.is_soap and step % REFRESH_PERIOD == 0

    def update(
        self, weights: Tensors, state: Tensors, gradients: Tensors, scalars: Array
    ) -> tuple[Tensors, Tensors]:
        weights, state = dict(weights), dict(state)
        decay = 1 - self.recipe["learningRate"] * self.recipe["weightDecay"]
        for name, gradient in gradients.items():
            matrices = [(self.bumps[name], 0)] if name in self.bumps else []
            matrices += [(state[f"basis/{name}/{axis}"], axis) for axis in self.rotated[name]]
            for matrix, axis in matrices:
                gradient = multiply_along(matrix, gradient, axis)
            mean = state[f"mean/{name}"] = self.betas[0] * state[f"mean/{name}"] + gradient
            variance = state[f"variance/{name}"] = self.betas[1] * state[f"variance/{name}"] + gradient * gradient
            change = scalars[0] * mean / (self.xp.sqrt(variance) + scalars[1])
            for matrix, axis in matrices[::-1]:
                change = multiply_along(matrix.T, change, axis)
            weights[name] = decay * weights[name] - change
        return weights, state

    def refresh(self, state: Tensors) -> Tensors:
        """Turns each basis by one step of orthogonal iteration on its covariance, and the moments with it."""
        xp, turned = self.xp, dict(state)
        for name, axes in self.rotated.items():
            for axis in axes:
                key, size = f"{name}/{axis}", self.shapes[name][axis]
                vectors = xp.moveaxis(state[f"mean/{name}"], axis, -1).reshape(-1, size)
                covariance = COVARIANCE_DECAY * state[f"covariance/{key}"] + vectors.T @ vectors
                variances = covariance.diagonal()
                ridge = (1e-6 * variances.max() + 1e-30) * xp.eye(size)
                turn, _ = xp.linalg.qr((covariance + ridge)[:, xp.argsort(-variances)])
                turned[f"basis/{key}"] = state[f"basis/{key}"] @ turn
                turned[f"covariance/{key}"] = turn.T @ covariance @ turn
                turned[f"mean/{name}"] = multiply_along(turn, turned[f"mean/{name}"], axis)
                turned[f"variance/{name}"] = multiply_along(turn * turn, turned[f"variance/{name}"], axis)
        return turned
