"""The training step in JAX: one compiled program, which updates its weights and state in place."""

from functools import partial

import jax
import jax.numpy as jnp
from job import Job, Values, Variant, serve
from network import Array, Framework, Network, Tensors
from optimizer import Optimizer

# XLA otherwise leaves half of an AVX-512 register unused.
COMPILER_OPTIONS = {"xla_cpu_prefer_vector_width": 512}


def pointwise(x: Array, weight: Array, bias: Array, layout: str) -> Array:
    if layout != "channels first":
        return (x.reshape(-1, len(weight)) @ weight + bias).reshape(*x.shape[:-1], -1)
    product = jnp.broadcast_to(weight.T, (len(x), *weight.T.shape)) @ x.reshape(*x.shape[:2], -1)
    return (product + bias[:, None]).reshape(len(x), -1, *x.shape[2:])


def convolve(x: Array, kernel: Array, bias: Array, layout: str) -> Array:
    axes, bias = ("NCW", bias[:, None]) if layout == "channels first" else ("NWC", bias)
    return jax.lax.conv_general_dilated(x, kernel, (1,), "VALID", dimension_numbers=(axes, "WIO", axes)) + bias


def gelu(x: Array) -> Array:
    # jax.nn.gelu's exact form goes through erfc, which is slower.
    return 0.5 * x * (1 + jax.lax.erf(x * 0.5**0.5))


class JaxTraining:
    def __init__(self, job: Job, variant: Variant) -> None:
        self.network = network = Network(Framework(jnp, gelu, jax.nn.elu, pointwise, convolve), job, variant)
        self.optimizer = optimizer = Optimizer(jnp, job)
        self.weights = {name: jnp.array(values) for name, values in job.weights.items()}
        self.state = optimizer.initial_state()
        self.inputs = network.arrange(job.inputs)
        self.steps_taken = 0

        @partial(jax.jit, donate_argnums=(0, 1), compiler_options=COMPILER_OPTIONS)
        def step(
            weights: Tensors, state: Tensors, inputs: Array, targets: Array, scalars: Array
        ) -> tuple[Array, Tensors, Tensors]:
            loss, gradients = jax.value_and_grad(network.loss)(weights, inputs, targets)
            return loss, *optimizer.update(weights, state, gradients, scalars)

        self.step = step
        self.refresh = jax.jit(optimizer.refresh, donate_argnums=0)
        if optimizer.is_soap:
            # Compiled here, so that no timing pays for it.
            self.refresh(optimizer.initial_state())

    def run(self, steps: int, targets: Values | None = None) -> float:
        if targets is not None:
            self.targets = self.network.arrange(targets)
        for _ in range(steps):
            self.steps_taken += 1
            scalars = self.optimizer.scalars(self.steps_taken)
            loss, self.weights, self.state = self.step(self.weights, self.state, self.inputs, self.targets, scalars)
            if self.optimizer.refreshes_after(self.steps_taken):
                self.state = self.refresh(self.state)
        for array in (*self.weights.values(), *self.state.values()):
            array.block_until_ready()
        return float(loss)


if __name__ == "__main__":
    serve(JaxTraining, "XLA")
