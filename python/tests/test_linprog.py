import numpy as np
import pytest
from models import TIGHT, assert_close, cover, random_lp, without_optimum
from scipy import optimize, sparse

import exgap


def arguments(lp):
    senses = np.array(lp.senses)
    sign, equal = np.where(senses == ">", -1, 1), senses == "="
    return {
        "c": lp.c,
        "A_ub": (sign[:, None] * lp.A)[~equal],
        "b_ub": (sign * lp.b)[~equal],
        "A_eq": lp.A[equal],
        "b_eq": lp.b[equal],
        "bounds": lp.bounds(),
    }


def assert_as_scipy(**given):
    ours, theirs = exgap.linprog(**given, options=TIGHT), optimize.linprog(**given)
    assert ours.keys() >= theirs.keys()
    assert (ours.status, ours.success) == (theirs.status, theirs.success)
    if not theirs.success:
        assert ours.x is ours.fun is ours.slack is ours.ineqlin.marginals is None
        return
    for name in ("x", "fun", "slack", "con"):
        assert_close(ours[name], theirs[name])
    for name in ("ineqlin", "eqlin", "lower", "upper"):
        assert_close(ours[name].residual, theirs[name].residual)
        assert_close(ours[name].marginals, theirs[name].marginals)


@pytest.mark.parametrize("seed", range(20))
def test_fields_and_signs_are_scipys(seed):
    assert_as_scipy(**arguments(random_lp(seed)))


@pytest.mark.parametrize("status", ["infeasible", "unbounded"])
def test_no_optimum(status):
    assert_as_scipy(**arguments(without_optimum(status)))


@pytest.mark.parametrize(
    "given",
    [
        {"c": [1, 2]},
        {"c": [-1]},
        {"c": 3, "bounds": (1, 2)},
        {"c": [[1], [-2]], "bounds": [[-1], [4]]},
        {"c": [1, 2], "bounds": None},
        {"c": [1, 2], "bounds": []},
        {"c": [1, 2], "bounds": [(3, 1), (0, 1)]},
        {"c": [1, 2], "bounds": (np.inf, np.inf)},
        {"c": [1, 2], "A_eq": [[1, 1]], "b_eq": 3},
        {"c": [1, 2], "A_eq": [[0, 0]], "b_eq": 3},
        {"c": [1, 2], "A_ub": [[-1, -1]], "b_ub": [[-3]], "integrality": 0, "method": "HiGHS-ipm"},
    ],
    ids=str,
)
def test_scipys_shorthands(given):
    assert_as_scipy(**given)


@pytest.mark.parametrize("kind", ["array", "matrix"])
@pytest.mark.parametrize("layout", ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"])
def test_sparse_formats(layout, kind):
    given = arguments(random_lp(0))
    given["A_ub"] = getattr(sparse, f"{layout}_{kind}")(given["A_ub"])
    assert_as_scipy(**given)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"c": []}, "c must not be empty"),
        ({"c": [1, None]}, "c must not contain"),
        ({"c": [1, "a"]}, "c must hold real numbers"),
        ({"c": [1, 1j]}, "complex"),
        ({"c": np.eye(2)}, "c must be a vector"),
        ({"A_ub": [[1, 2, 3]], "b_ub": [1]}, "A_ub must have 2 columns"),
        ({"A_ub": [1, 2], "b_ub": [1]}, "A_ub must have two dimensions"),
        ({"A_ub": [[1, 2], [3]], "b_ub": [1, 1]}, "A_ub must hold real numbers"),
        ({"A_ub": [[1, np.nan]], "b_ub": [1]}, "must be finite"),
        ({"A_eq": [[1, 2]]}, "b_eq must have length 1"),
        ({"b_ub": [1]}, "b_ub must have length 0"),
        ({"bounds": [(0, 1)] * 3}, "bounds must be"),
        ({"x0": [1]}, "x0 must have length 2"),
        ({"method": "newton"}, "method must be one of"),
        ({"options": {"maxiter": -1}}, "limit must be"),
        ({"integrality": [0, 1]}, "integer variables"),
    ],
)
def test_bad_input_names_its_cause(given, cause):
    with pytest.raises(ValueError, match=cause):
        exgap.linprog(**{"c": [1, 2], **given})


def test_relaxation_of_integer_and_semi_continuous_columns():
    bounds = [(0.5, 2), (1, 2)]
    result = exgap.linprog([1, 1], bounds=bounds, integrality=[1, 2], options={"relax": True})
    assert_close(result.x, [0.5, 0])


def test_an_option_of_another_solver_is_ignored_with_a_warning():
    with pytest.warns(optimize.OptimizeWarning, match="mip_rel_gap"):
        assert exgap.linprog([1], options={"mip_rel_gap": 0.1}).success


@pytest.mark.filterwarnings("ignore::exgap.ExgapWarning")
@pytest.mark.parametrize("limit", [{"maxiter": 5}, {"time_limit": 0}])
def test_a_limit_gives_status_1_and_a_point(limit):
    result = exgap.linprog(**cover(200), options=limit)
    assert (result.status, result.success, len(result.x)) == (1, False, 200)


def test_every_row_holds_by_default():
    given = cover(2000)
    result = exgap.linprog(**given, options={"tol": 1e-3})
    assert (result.slack >= -1e-3 * (1 + abs(given["b_ub"]))).all()


def test_x0_is_the_start():
    given = {**cover(200), "c": np.zeros(200)}
    assert_close(exgap.linprog(**given, x0=np.full(200, 5), method="interior-point").x, 5)


@pytest.mark.filterwarnings("ignore::exgap.ExgapWarning")
def test_the_callback_sees_points_and_can_stop():
    given, seen = cover(200), []

    def callback(state):
        assert_close(state.fun, given["c"] @ state.x)
        assert_close(state.slack, given["b_ub"] - given["A_ub"] @ state.x)
        seen.append(state.nit)
        if len(seen) == 2:
            raise StopIteration

    result = exgap.linprog(**given, callback=callback)
    assert (result.status, len(seen), result.nit) == (1, 2, seen[-1])


def test_progress_is_shown_only_on_request(capfd):
    exgap.linprog(**cover(200))
    assert capfd.readouterr() == ("", "")
    exgap.linprog(**cover(200), options={"disp": True})
    lines = capfd.readouterr().err.splitlines()
    assert "gap" in lines[0] and len(lines) > 2 and lines[-1].startswith("optimal")
