"""The augmenter as a caller meets it."""

import pickle

import lpsda
import numpy as np
import pytest


def burgers_residual(u, nu, dt, dx):
    """How far windows [n, 5, x] are from Burgers' equation at their middle frame, by differences and FFTs."""
    k = 2j * np.pi * np.fft.rfftfreq(u.shape[-1], dx)
    u_t = (8 * (u[:, 3] - u[:, 1]) - (u[:, 4] - u[:, 0])) / (12 * dt)
    u_x, u_xx = (np.fft.irfft(np.fft.rfft(u[:, 2]) * k**order) for order in (1, 2))
    return np.abs(u_t + u[:, 2] * u_x - nu[:, None] * u_xx).max() / np.abs(u_t).max()


def test_windows_solve_the_equation_with_their_own_viscosity(cases):
    case = cases("viscosity")
    augment = lpsda.Augmenter(case.path)
    dt, dx = case.plan["dt"], case.plan["axes"][0]["spacing"]
    for _ in range(10):
        moved = augment(case.fields, frames=5)
        assert burgers_residual(moved["u"], moved["nu"], dt, dx) < 1e-4
    assert burgers_residual(moved["u"], case.fields["nu"], dt, dx) > 1e-2


def test_type_precision_and_order_of_axes_are_kept(cases, convert):
    case = cases("flow")
    batch = case.batch.astype(np.float32)
    plain = lpsda.Augmenter(case.path)(batch, frames=4)
    assert plain.shape == (4, 4, 2, 16, 16) and plain.dtype == np.float32
    given = convert(batch.transpose(0, 4, 3, 1, 2).copy())
    other = lpsda.Augmenter(case.path)(given, frames=4, axes="nyxtc")
    assert type(other) is type(given)
    np.testing.assert_allclose(np.asarray(other), plain.transpose(0, 4, 3, 1, 2), atol=1e-6)
    half = convert(batch[0].astype(np.float16))
    assert lpsda.Augmenter(case.path)(half, axes="tcxy").dtype == half.dtype


def test_each_sample_has_its_own_move_and_the_input_stays(cases):
    case = cases("ks")
    batch = case.batch[[0] * 8]
    before = batch.copy()
    windows = lpsda.Augmenter(case.path)(batch)
    assert windows.shape == batch.shape and windows.dtype == np.float64
    assert len({window.tobytes() for window in windows}) == 8
    np.testing.assert_array_equal(batch, before)


def test_complex_fields(cases, convert):
    case = cases("nls")
    pair = lpsda.Augmenter(case.path)(case.batch, frames=3)
    u = convert((case.fields["u_re"] + 1j * case.fields["u_im"]).astype(np.complex64))
    for found in (lpsda.Augmenter(case.path)(u, 3, axes="ntx"), lpsda.Augmenter(case.path)({"u": u}, 3)["u"]):
        assert found.dtype == u.dtype
        np.testing.assert_allclose(np.asarray(found), pair[:, :, 0] + 1j * pair[:, :, 1], atol=1e-5)


def test_one_sample_by_name_and_a_steady_array(cases):
    case = cases("viscosity")
    sample = lpsda.Augmenter(case.path)({"u": case.fields["u"][0], "nu": float(case.fields["nu"][0])}, frames=3)
    assert (sample["u"].shape, sample["nu"].shape) == ((3, 32), ())
    case = cases("steady")
    by_name = lpsda.Augmenter(case.path)(case.fields)
    stacked = lpsda.Augmenter(case.path)(np.stack(list(case.fields.values()), axis=1))
    np.testing.assert_array_equal(stacked, np.stack(list(by_name.values()), axis=1))


def test_normalised_data_is_moved_as_the_raw_data_is(cases):
    case = cases("ks")
    raw = lpsda.Augmenter(case.path)(case.batch, 3)
    normalised = lpsda.Augmenter(case.path, normalized={"u": (5.0, 0.1)})((case.batch - 5) / 0.1, 3)
    np.testing.assert_allclose(normalised * 0.1 + 5, raw, atol=1e-12)


def test_a_free_grid_returns_its_steps(cases, convert):
    case = cases("kdv_free")
    windows, steps = lpsda.Augmenter(case.path)(convert(case.batch.astype(np.float32)), 3)
    assert type(steps["dx"]) is type(windows)
    stretch = np.asarray(steps["dx"]) / case.plan["axes"][0]["spacing"]
    assert np.ptp(stretch) > 1e-3
    np.testing.assert_allclose(np.asarray(steps["dt"]) / case.plan["dt"], stretch**3, rtol=1e-5)


def test_a_boost_waits_for_the_steps_where_those_differ(cases):
    case = cases("ks")
    kept = [{**one, "needsSteps": one["name"] == "g3"} for one in case.plan["kept"]]
    plan = {**case.plan, "stepsVary": True, "kept": kept}
    level = np.abs(case.batch.mean(axis=-1)).max()
    assert np.abs(lpsda.Augmenter(plan)(case.batch).mean(axis=-1)).max() < level + 1e-9
    boosted = lpsda.Augmenter(plan)(case.batch, steps={"dx": 0.2, "dt": [0.01] * 4})
    assert np.abs(boosted.mean(axis=-1)).max() > level + 1e-3


def test_tensors_stay_on_their_device(cases):
    import torch

    # A tensor on "meta" has no values, so any copy to the host would fail.
    for name in ("flow", "gas", "nls", "rod"):
        batch = torch.from_numpy(cases(name).batch).float().to("meta")
        assert lpsda.Augmenter(cases(name).path)(batch, 3).device.type == "meta"


def test_a_pickled_augmenter_goes_on_as_the_original_does(cases):
    case = cases("ks")
    augment = lpsda.Augmenter(case.path, seed=3)
    first = augment(case.batch, 3)
    copy = pickle.loads(pickle.dumps(augment))
    np.testing.assert_array_equal(copy(case.batch, 3), augment(case.batch, 3))
    np.testing.assert_array_equal(lpsda.Augmenter(case.path, seed=3)(case.batch, 3), first)
    assert not np.allclose(lpsda.Augmenter(case.path, seed=4)(case.batch, 3), first)
    augment.set_epoch(0)
    np.testing.assert_array_equal(augment(case.batch, 3), first)


def test_input_that_does_not_fit_is_refused_by_cause(cases, tmp_path):
    case = cases("viscosity")
    augment, u, nu = lpsda.Augmenter(case.path), case.fields["u"], case.fields["nu"]
    (tmp_path / "text.json").write_text("no plan")
    for call, words in [
        (lambda: augment(u), "axes="),
        (lambda: augment(u, axes="ntx"), "moves nu too"),
        (lambda: augment(u, axes="nxt"), r"plan is for \(32,\)"),
        (lambda: augment(u, axes="ntq"), "letters"),
        (lambda: augment(np.stack([u] * 3, axis=2)), "3 real channels"),
        (lambda: augment({"u": u, "mu": nu}), 'no field "mu"'),
        (lambda: augment({"u": u, "nu": nu[:3]}), "one number for each sample"),
        (lambda: augment(case.fields, frames=99), "only 14"),
        (lambda: augment(case.fields, frames=2.5), "whole number"),
        (lambda: augment(case.fields, steps={"dt": -1}), "positive"),
        (lambda: lpsda.Augmenter({**case.plan, "version": 2}), "version 2"),
        (lambda: lpsda.Augmenter({**case.plan, "channels": []}), "damaged"),
        (lambda: lpsda.Augmenter(tmp_path / "text.json"), "not JSON"),
        (lambda: lpsda.Augmenter(case.path, normalized={"u": (0, 0)}), "positive std"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()


def test_jit_is_refused(cases):
    import jax

    with pytest.raises(TypeError, match="jax.jit"):
        jax.jit(lpsda.Augmenter(cases("ks").path))(cases("ks").batch)
