import numpy as np
import pytest
from models import (
    SEEDS_AND_SENSES,
    TIGHT,
    assert_close,
    optimum_of_file,
    random_lp,
    without_optimum,
)

import exgap

linopy = pytest.importorskip("linopy")
xr = pytest.importorskip("xarray")


def over(dimension, values):
    return xr.DataArray(values, coords={dimension: range(len(values))})


def build(lp):
    model = linopy.Model()
    some = over("k", [True, False, True])
    spare = model.add_variables(over("k", [1, 1, 1]), name="spare", mask=some)
    model.add_constraints(spare.fillna(0) >= 2, name="floor", mask=some)
    x = model.add_variables(over("j", lp.lower), over("j", lp.upper), name="x")
    for constraint in lp.constraints((over("j", row) * x).sum() for row in lp.A):
        model.add_constraints(constraint)
    objective = (over("j", lp.c) * x).sum() + (-1 if lp.maximize else 1) * spare.sum()
    model.add_objective(objective, sense="max" if lp.maximize else "min")
    return model


@SEEDS_AND_SENSES
def test_agrees_with_highs(seed, maximize):
    ours = build(random_lp(seed, maximize))
    theirs = ours.copy()
    assert exgap.linopy.solve(ours, **TIGHT) == theirs.solve("highs") == ("ok", "optimal")
    assert_close(ours.objective.value, theirs.objective.value)
    xr.testing.assert_allclose(ours.solution, theirs.solution, atol=1e-5)
    xr.testing.assert_allclose(ours.dual, theirs.dual, atol=1e-5)


@SEEDS_AND_SENSES
def test_its_lp_file_is_read(seed, maximize, tmp_path):
    model = build(random_lp(seed, maximize))
    model.to_file(tmp_path / "model.lp", explicit_coordinate_names=seed > 1)
    model.solve("highs")
    assert_close(optimum_of_file(tmp_path / "model.lp"), model.objective.value)


@pytest.mark.parametrize("status", ["infeasible", "unbounded"])
def test_no_optimum(status):
    model = build(without_optimum(status))
    assert model.solve("highs") == exgap.linopy.solve(model) == ("warning", status)


@pytest.mark.filterwarnings("ignore::exgap.ExgapWarning")
def test_a_limit_with_violated_rows_is_not_ok():
    outcome = exgap.linopy.solve(build(random_lp(0)), iteration_limit=2)
    assert outcome == ("warning", "iteration_limit")


def test_integers_are_refused_or_relaxed():
    model = linopy.Model()
    x, y = model.add_variables(binary=True), model.add_variables(binary=True)
    model.add_constraints(2 * x + 2 * y <= 3)
    model.add_objective(3 * x + 2 * y, sense="max")
    with pytest.raises(ValueError, match="relax=True"):
        exgap.linopy.solve(model)
    exgap.linopy.solve(model, relax=True, **TIGHT)
    assert_close(model.objective.value, 4)


def test_bounds_alone_are_a_model_and_so_is_a_square():
    model = linopy.Model()
    x = model.add_variables(1, np.inf)
    model.add_objective(2 * x)
    exgap.linopy.solve(model)
    assert_close(x.solution, 1)
    model.add_objective(x * x - 6 * x, overwrite=True)
    exgap.linopy.solve(model, **TIGHT)
    assert_close(x.solution, 3)
