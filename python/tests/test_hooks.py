"""The hooks, on stand-ins for what The Well and neuraloperator pass to them."""

from types import SimpleNamespace

import lpsda
import numpy as np
import torch


def test_the_well_hook_moves_a_normalised_vector(cases):
    case = cases("flow")
    channels = [
        {**own, "stored": name}
        for own, name in zip(case.plan["channels"], ["velocity_x", "velocity_y"], strict=True)
    ]
    plan = {**case.plan, "channels": channels}
    mean, std = torch.tensor([1.0, -2.0]), torch.tensor([0.5, 3.0])
    norm = SimpleNamespace(normalize=lambda field, name: (field - mean) / std)
    velocity = torch.from_numpy(case.batch[0]).permute(0, 2, 3, 1)
    data = {
        "variable_fields": {0: {}, 1: {"velocity": norm.normalize(velocity, "velocity")}},
        "constant_fields": {},
        "constant_scalars": {"other": torch.tensor(7.0)},
    }
    metadata = SimpleNamespace(dataset=SimpleNamespace(use_normalization=True, norm=norm), time_stride=1)
    moved = lpsda.WellTransform(lpsda.Augmenter(plan))(data, metadata)
    expected = lpsda.Augmenter(plan)(velocity, axes="txyc")
    np.testing.assert_allclose(moved["variable_fields"][1]["velocity"] * std + mean, expected, atol=1e-6)
    assert moved["constant_scalars"] == {"other": 7.0}


def test_the_neuraloperator_hook_moves_x_and_y_together_in_training_only(cases):
    case = cases("steady")
    sample = {key: torch.from_numpy(case.fields[name])[:, None] for key, name in (("x", "a"), ("y", "u"))}
    processor = lpsda.NeuralOperatorProcessor(lpsda.Augmenter(case.path)).to("cpu")
    moved, expected = processor.preprocess(sample), lpsda.Augmenter(case.path)(case.fields)
    np.testing.assert_array_equal(moved["x"][:, 0], expected["a"])
    np.testing.assert_array_equal(moved["y"][:, 0], expected["u"])
    processor.eval()
    assert torch.equal(processor.preprocess(sample)["y"], sample["y"])

    case = cases("ks")
    u = torch.from_numpy(case.batch).transpose(1, 2)
    expected = lpsda.Augmenter(case.path)(u, axes="nctx")
    for first in (0, 1):
        moved = lpsda.NeuralOperatorProcessor(lpsda.Augmenter(case.path)).preprocess(
            {"x": u[:, :, 0], "y": u[:, :, first:]}
        )
        assert torch.equal(moved["x"], expected[:, :, 0]) and torch.equal(moved["y"], expected[:, :, first:])
