import numpy as np
import pytest
from models import SEEDS_AND_SENSES, TIGHT, assert_close, cover, random_lp, without_optimum

import exgap

cp = pytest.importorskip("cvxpy")
Exgap = exgap.cvxpy.Exgap


def build(lp):
    x = cp.Variable(len(lp.c), bounds=[lp.lower, lp.upper])
    sense = cp.Maximize if lp.maximize else cp.Minimize
    return cp.Problem(sense(lp.c @ x + lp.offset), list(lp.constraints(row @ x for row in lp.A)))


def answer(problem, solver):
    value = problem.solve(solver=solver)
    assert problem.status == cp.OPTIMAL
    duals = [constraint.dual_value for constraint in problem.constraints]
    return np.hstack([value, problem.solution.opt_val, problem.variables()[0].value, *duals])


@SEEDS_AND_SENSES
def test_agrees_with_highs(seed, maximize):
    lp = random_lp(seed, maximize)
    assert_close(answer(build(lp), Exgap(**TIGHT)), answer(build(lp), cp.HIGHS))


@pytest.mark.parametrize("status", ["infeasible", "unbounded"])
def test_no_optimum(status):
    ours, theirs = build(without_optimum(status)), build(without_optimum(status))
    assert ours.solve(solver=Exgap()) == theirs.solve(solver=cp.HIGHS)
    assert ours.status == theirs.status == status
    if status == "infeasible":
        assert all(constraint.dual_value > 0 for constraint in ours.constraints)


def test_bounds_are_no_rows():
    x = cp.Variable(3, bounds=[1, 2])
    problem = cp.Problem(cp.Minimize(cp.sum(x)))
    assert problem.get_problem_data(Exgap())[0]["A"].shape == (0, 3)
    assert_close(problem.solve(solver=Exgap()), 3)


def test_atoms_that_reduce_to_an_lp():
    A, x = random_lp(0).A.T, cp.Variable(10)
    problem = cp.Problem(cp.Minimize(cp.norm1(A @ x - 1) + cp.norm_inf(x)))
    assert_close(problem.solve(solver=Exgap(), **TIGHT), problem.solve(solver=cp.HIGHS))
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(cp.norm2(x - 1))).solve(solver=Exgap())


def test_a_warm_start_carries_over_between_equal_solvers():
    given = cover(200)
    x, cost = cp.Variable(200, nonneg=True), cp.Parameter(200, value=given["c"])
    problem = cp.Problem(cp.Minimize(cost @ x), [given["A_ub"] @ x <= given["b_ub"]])
    problem.solve(solver=Exgap())
    cost.value = given["c"] * (1 + 1e-5 * np.sin(np.arange(200)))
    value = problem.solve(solver=Exgap(), warm_start=True)
    warm = problem.solver_stats.num_iters
    assert_close(problem.solve(solver=Exgap(), warm_start=False), value)
    assert warm < problem.solver_stats.num_iters


@pytest.mark.filterwarnings("ignore")
def test_a_limit_is_not_optimal():
    problem = build(random_lp(0))
    problem.solve(solver=Exgap(), iteration_limit=2)
    assert problem.status == cp.USER_LIMIT


def test_integers_are_refused_or_relaxed():
    x = cp.Variable(2, boolean=True)
    problem = cp.Problem(cp.Maximize(3 * x[0] + 2 * x[1]), [2 * cp.sum(x) <= 3])
    with pytest.raises(cp.SolverError, match="relax=True"):
        problem.solve(solver=Exgap())
    assert_close(problem.solve(solver=Exgap(relax=True, **TIGHT)), 4)
