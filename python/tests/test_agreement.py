"""For the same move, this package and the TypeScript library give the same window."""

import lpsda
import numpy as np
import pytest
from conftest import ROOT, Case
from lpsda._arrange import arrange_fields
from lpsda._draw import make_moves

NAMES = "ks kdv_free nls flow forced heat walls rod viscosity steady volume gas no_equation".split()
STORED = ROOT / "test/stored/plans/v1"


def assert_agreement(case, convert):
    augment = lpsda.Augmenter(case.path)
    fields = {name: convert(values.astype(np.float32)) for name, values in case.fields.items()}
    batch, restore = arrange_fields(fields, None, augment._plan)
    for draws in case.rounds:
        parameters = {
            name: np.array([draw["parameters"][name] for draw in draws]) for name in draws[0]["parameters"]
        }
        request = augment._make_request(batch, draws[0]["frames"], {})
        moves = make_moves(augment._plan, request, parameters, np.array([draw["where"] for draw in draws]))
        found = restore(augment._apply(batch, moves))
        for name, expected in case.stack([draw["fields"] for draw in draws]).items():
            assert type(found[name]) is type(fields[name]) and found[name].dtype == fields[name].dtype
            assert found[name].shape == expected.shape
            assert np.abs(np.asarray(found[name]) - expected).max() < 1e-5 * np.abs(expected).max(), name
        if case.plan["dt"] is not None:
            np.testing.assert_allclose(moves.dt, [draw["dt"] for draw in draws], rtol=1e-8)


@pytest.mark.parametrize("name", NAMES)
def test_same_window(cases, convert, name):
    assert_agreement(cases(name), convert)


def test_the_cases_hold_every_kind_of_move(cases):
    plans = [cases(name).plan for name in NAMES]
    kept = [symmetry for plan in plans for symmetry in plan["kept"]]
    elements = [element for symmetry in kept for element in symmetry.get("elements", [])]
    rows = [row for plan in plans for axis in plan["axes"] for row in axis.get("mirrorRows", [])]
    assert {"generator", "elements", "mixes", "step", "needsResampling"} <= {key for one in kept for key in one}
    assert any("phases" in element for element in elements)
    assert any(element["matrix"][0][0] < 0 for element in elements)
    assert {(1, True), (1, False)} <= {(row["offset"], row["keepsWall"]) for row in rows}
    assert {plan["shifts"] for plan in plans} == {"fourier", "monotone"}
    assert {len(plan["axes"]) for plan in plans} == {1, 2, 3}
    assert {channel["kind"] for plan in plans for channel in plan["channels"]} == {
        "evolving",
        "static",
        "parameter",
    }


@pytest.mark.parametrize("name", ["nls", "viscosity", "rod"])
def test_stored_plans_of_version_1(name):
    assert_agreement(Case(STORED, name), np.asarray)
