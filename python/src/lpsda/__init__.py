"""Checked PDE symmetries for NumPy, PyTorch and JAX arrays, drawn from a plan that `lpsda plan` writes."""

from ._augmenter import Augmenter
from ._hooks import NeuralOperatorProcessor, WellTransform

__all__ = ["Augmenter", "NeuralOperatorProcessor", "WellTransform"]
